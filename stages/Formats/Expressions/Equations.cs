using Bilrank.Formats.Maps;
using Bilrank.Formats.Text;
using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Expressions;

/// <summary>
/// Equations as a person types them: <c>name = expression</c>, parted by line ends, commas or semicolons. A name may be used in later
/// equations. The outputs are the names that are not used again, and their namesakes (<c>c0</c>, if <c>c1</c> is an output).
/// </summary>
internal sealed class Equations
{
    private readonly OrderedDictionary<string, (Sum Value, Place Place)> _definitions = [];
    private readonly HashSet<string> _used = [];
    private readonly Place _file;
    private readonly NumberReader _numbers;
    private readonly ExpressionReader _reader;
    private readonly VariableSides _sides;
    private readonly string[] _outputs;

    /// <param name="source">The text.</param>
    /// <param name="numbers">Its arithmetic.</param>
    /// <param name="asFormula">Whether an unused m7 among products m1, m2, ... that the outputs use is idle rather than an output.</param>
    public Equations(SourceText source, NumberReader numbers, bool asFormula = false)
    {
        var lexer = new Lexer(source.Lines);
        (_file, _numbers, _reader) = (source.Place, numbers, new ExpressionReader(lexer, numbers, LookUp));
        while (!lexer.AtEnd)
        {
            ReadEquation(lexer);
        }

        _outputs = FindOutputs(asFormula);
        _sides = new VariableSides(_reader.Products, source.Place);
        Shape = Sizes.Checked(new MapShape(_sides.Left.Length, _sides.Right.Length, _outputs.Length), source.Place);
    }

    public MapShape Shape { get; }

    public VariableNames Names => new(_sides.Left, _sides.Right, _outputs);

    /// <summary>The map, multiplied out.</summary>
    public RationalTensor ToTensor()
    {
        Coefficients ring = _numbers.Arithmetic;
        var tensor = new RationalTensor(Shape);
        Dictionary<string, int> index = _sides.Left.Index().Concat(_sides.Right.Index()).ToDictionary(x => x.Item, x => x.Index);
        foreach (var (k, output) in _outputs.Index())
        {
            foreach (var (product, factor) in _definitions[output].Value.Products)
            {
                var (left, right) = _sides.Orient(_reader.Products[product]);
                _reader.Spend(left.Variables.Count * right.Variables.Count, _definitions[output].Place);
                foreach (var (a, b) in left.Variables.SelectMany(_ => right.Variables, (a, b) => (a, b)))
                {
                    var (i, j) = (index[a.Key], index[b.Key]);
                    Rational term = ring.Multiply(factor, ring.Multiply(a.Value, b.Value));
                    tensor[i, j, k] = ExpressionReader.Bounded(ring.Add(tensor[i, j, k], term), _file);
                }
            }
        }

        return tensor;
    }

    /// <summary>The formula that has the products as they are written.</summary>
    public RationalFormula ToFormula()
    {
        Sizes.CheckFormula(Shape, _reader.Products.Count, _file);
        (Sum Left, Sum Right)[] factors = [.. _reader.Products.Select(_sides.Orient)];
        return new RationalFormula(
            Shape,
            [.. factors.Select(pair => Array.ConvertAll(_sides.Left, name => pair.Left.Variables.GetValueOrDefault(name)))],
            [.. factors.Select(pair => Array.ConvertAll(_sides.Right, name => pair.Right.Variables.GetValueOrDefault(name)))],
            [.. factors.Select((_, t) => Array.ConvertAll(_outputs, name => _definitions[name].Value.Products.GetValueOrDefault(t)))]);
    }

    private Sum? LookUp(Token name)
    {
        _used.Add(name.Text);
        return _definitions.TryGetValue(name.Text, out var definition) ? definition.Value : null;
    }

    private void ReadEquation(Lexer lexer)
    {
        Token name = lexer.Next();
        if (name.Kind != TokenKind.Name || !lexer.Take('='))
        {
            throw name.Place.Error($"expected an equation such as c1 = a0*b1 + a1*b0, but found {name.Quoted}");
        }

        Sum value = _reader.ReadSum();
        if (_definitions.TryGetValue(name.Text, out var earlier))
        {
            throw name.Place.Error($"{name.Quoted} was already defined on line {earlier.Place.Line}");
        }

        _definitions[name.Text] = _used.Contains(name.Text)
            ? throw name.Place.Error($"{name.Quoted} is used before it is defined")
            : (value, name.Place);
        _ = lexer.Take(';') || lexer.Take(',');
    }

    private string[] FindOutputs(bool asFormula)
    {
        string[] last = [.. _definitions.Keys.Where(name => !_used.Contains(name))];
        if (Array.Find(last, name => !_definitions[name].Value.IsBilinear) is { } wrong)
        {
            var (value, place) = _definitions[wrong];
            string term = value.Variables.FirstOrDefault(entry => !entry.Value.IsZero).Key ?? value.Constant.ToString();
            throw place.Error($"{Place.Quote(wrong)} is not bilinear: its term {Place.Quote(term)} is not a product such as a0*b1");
        }

        HashSet<string> stems = [.. last.Select(VariableSides.Stem)];
        ILookup<string, string> namesakes = _definitions.Keys.ToLookup(VariableSides.Stem);
        bool NamesProducts(string stem) =>
            namesakes[stem].Any(_used.Contains) && namesakes[stem].All(name => _definitions[name].Value.Products.Count == 1);

        if (asFormula && !stems.All(NamesProducts))
        {
            stems.RemoveWhere(NamesProducts);
        }

        string[] outputs =
            [.. _definitions.Where(x => stems.Contains(VariableSides.Stem(x.Key)) && x.Value.Value.IsBilinear).Select(x => x.Key)];
        return stems.Count == 1 ? [.. VariableSides.Sorted(outputs)] : outputs;
    }
}
