using BenchmarkDotNet.Attributes;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Omega;
using Bilrank.Verification.Omega;

namespace Bilrank.Benchmarks.Kernels;

/// <summary>Costs for one class of Ω_5, averaged over a spread of them.</summary>
public class OmegaBenchmarks
{
    private const int Dimension = 5;
    private const int Sample = 32;

    private readonly List<OmegaClass> _children = [];
    private OmegaClass[] _classes = [];
    private (Matrix U, Matrix V)[] _bases = [];
    private IAugmenter _augmenter = null!;
    private OmegaCanonizer _canonizer = null!;

    [Params(2, 3, 4)]
    public int FieldOrder { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var level = OmegaLevel.Whole(Field.Of(FieldOrder), Dimension);
        OmegaClass[] all = [.. OmegaGenerator.Generate(level)];
        _classes = [.. Enumerable.Range(0, Sample).Select(i => all[i * all.Length / Sample])];
        _bases = Array.ConvertAll(_classes, level.Basis);
        _augmenter = OmegaGenerator.CreateAugmenter(OmegaLevel.Whole(level.Field, Dimension + 1));
        _canonizer = new OmegaCanonizer(level.Field);
    }

    [Benchmark(OperationsPerInvoke = Sample)]
    public int AllChildren()
    {
        _children.Clear();
        foreach (OmegaClass parent in _classes)
        {
            _augmenter.AddChildren(parent, _children);
        }

        return _children.Count;
    }

    [Benchmark(OperationsPerInvoke = Sample)]
    public int CanonicalFormOfMatrices() => _bases.Sum(basis => _canonizer.Canonize(basis.U, basis.V).Left);

    [Benchmark(OperationsPerInvoke = Sample)]
    public long PlainAudit() => _bases.Sum(basis => new PlainSpace(basis.U, basis.V).CountHyperplanePairs());
}
