using Bilrank.Artifacts.Catalogues;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Pipeline.Formulae;

/// <summary>A formula chosen for export.</summary>
/// <param name="Class">Its class.</param>
/// <param name="Formula">The formula.</param>
/// <param name="Program">The shortest program found, if it was ranked.</param>
/// <param name="Ranking">The comparison that it won, if it came first.</param>
/// <param name="InClass">Whether that comparison was within its class.</param>
internal sealed record ChosenFormula(
    int Class, Formula Formula, FormulaProgram? Program = null, Ranking? Ranking = null, bool InClass = false);

/// <summary>Chooses formulae from a catalogue.</summary>
internal sealed class FormulaSelection
{
    /// <summary>What <c>--effort 1</c> spends on ranking: a few seconds of one core.</summary>
    public const long UnitOfEffort = 3_000_000_000;

    private readonly CatalogueReader _catalogue;
    private readonly int? _onlyClass;
    private readonly OrbitWalk _walk;
    private readonly AdditionRanking _ranking;
    private readonly CancellationToken _cancellation;

    public FormulaSelection(CatalogueReader catalogue, BilinearMap map, int? onlyClass, CancellationToken cancellation)
    {
        (_catalogue, _onlyClass, _cancellation) = (catalogue, onlyClass, cancellation);
        if (onlyClass > catalogue.Summary.Number("classes"))
        {
            throw new InputException($"--class {onlyClass}: the classes are numbered 1 to {catalogue.Summary.Number("classes")}");
        }

        var target = Target.Of(map);
        _walk = new OrbitWalk(target, Problem.Of(target, catalogue.Summary.Flag("optimal"), catalogue.Summary.Flag("symmetric")));
        _ranking = new AdditionRanking(_walk);
    }

    private IEnumerable<FormulaClass> Classes => (_onlyClass is { } id ? [_catalogue.FindClass(id)!] : _catalogue.Classes())
        .Select(item => new FormulaClass(item.Id, [.. item.Forms.Select(form => new RankOneForm(form.A, form.B))]));

    /// <summary>The formulae with the fewest additions, best first.</summary>
    public IEnumerable<ChosenFormula> Best(int count, long work) => Ranked(Classes, count, work, inClass: _onlyClass is not null);

    /// <summary>The best formula of each class, best first.</summary>
    public IEnumerable<ChosenFormula> BestOfEachClass(long work)
    {
        long share = work / (_onlyClass is null ? (long)_catalogue.Summary.Number("classes") : 1);
        return Classes.SelectMany(item => Ranked([item], 1, share, inClass: true)).OrderBy(chosen => chosen.Program!.Additions);
    }

    /// <summary>The best formula, then the next best, then one from each of some classes; each kind is found when it is reached.</summary>
    public IEnumerable<ChosenFormula> CandidatesForLifting(long work)
    {
        const int OfEachKind = 16;
        Func<IEnumerable<ChosenFormula>>[] kinds =
        [
            () => Best(1, work),
            () => Best(OfEachKind, work),
            () => Classes.Take(OfEachKind).SelectMany(item => Ranked([item], 1, 0, inClass: true)),
        ];
        return kinds.SelectMany(kind => kind()).DistinctBy(chosen => chosen.Formula);
    }

    /// <summary>Every formula once, lazily.</summary>
    public IEnumerable<ChosenFormula> All() =>
        Classes.SelectMany(_walk.Formulae, (item, formula) => new ChosenFormula(item.Id, formula));

    private IEnumerable<ChosenFormula> Ranked(IEnumerable<FormulaClass> classes, int count, long work, bool inClass)
    {
        Ranking ranking = _ranking.Rank(classes, count, work, _cancellation);
        ranking = inClass || _catalogue.Summary.Flag("complete") ? ranking : ranking with { LowerBound = null };
        return ranking.Best.Select((best, place) =>
            new ChosenFormula(best.Class, best.Formula, best.Program, place == 0 ? ranking : null, inClass));
    }
}
