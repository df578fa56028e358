using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;
using Bilrank.Proving.Outlines;
using Bilrank.Referee.Capacities;

namespace Bilrank.Proving.Capacities;

/// <summary>Proves a bound by a table of the restrictions of a map's smallest side. Work is in nanoseconds of a nominal core.</summary>
internal static class CapacityProver
{
    // The orbits are found by visiting every subspace, and a linear programme has a column for each point.
    private const double MaxSubspaces = 3e8;
    private const int MaxPoints = 2047;
    private const int MaxOrbits = 50_000;
    private const int MaxSide = 32;

    // Finding and listing the group, and the first round of attempts for one orbit.
    private const long ElementWork = 10_000;
    private const double OrbitWork = 2e6;

    /// <summary>Whether the map's sizes allow a table. A map with few symmetries may still have too many orbits.</summary>
    public static bool Applies(BilinearMap map)
    {
        int[] sides = [.. Restriction.DimensionsOf(map).Order()];
        return map.Field.IsSearchable && sides[0] >= 2 && sides.Max() <= MaxSide
            && Subspaces(map.Field, sides[0]) is { Count: <= MaxSubspaces, Points: <= MaxPoints };
    }

    /// <summary>A whole proof file for at least this bound; null if none is found within the work, or if the bound is false.</summary>
    public static byte[]? TryProve(BilinearMap map, int atLeast, double workLimit, Execution execution)
    {
        if (atLeast > RestrictionTable.MaxBound || !Applies(map))
        {
            return null;
        }

        Restriction toCore = CoreOf(map);
        BilinearMap tensor = toCore.Apply(map);
        if (VisitWork(VectorSpace.Of(map.Field, tensor.Outputs)) > workLimit)
        {
            return null;
        }

        var group = new SideGroup(tensor);
        var meter = new WorkMeter((long)Math.Min(workLimit, 1e18), execution.Cancellation);
        meter.Spend(ElementWork * group.Order);
        if (LeastWork(group) > Math.Min(workLimit, double.MaxValue) || Lattice.Of(group, meter) is not { } lattice
            || new TableFiller(tensor, lattice, atLeast, meter, execution).Fill() is not { } theorem)
        {
            return null;
        }

        (var outline, var table) = (new OutlineWriter(map.Field), new TableWriter(group, theorem));
        outline.Restrict(map, table.AddTo(outline, tensor), toCore);
        return outline.Volume(0, 1, _ => table.Pieces);
    }

    /// <summary>The work of listing the orbits and trying each once, which no table avoids; infinite if they are too many.</summary>
    private static double LeastWork(SideGroup group)
    {
        double subspaces = Subspaces(group.Space.Field, group.Space.Dimension).Count;
        return subspaces / group.Order > MaxOrbits ? double.PositiveInfinity
            : (ElementWork * group.Order) + VisitWork(group.Space) + (OrbitWork * subspaces / group.Order);
    }

    private static double VisitWork(VectorSpace space) => Subspaces(space.Field, space.Dimension).Count * Lattice.ImageWork(space);

    /// <summary>The map without dependent slices on any side, and with its smallest side first.</summary>
    private static Restriction CoreOf(BilinearMap map)
    {
        var concise = Restriction.ToConcise(map);
        return concise.Turned([.. Enumerable.Range(0, 3).OrderBy(side => concise.Maps[side].Rows)]);
    }

    /// <summary>The subspaces of all dimensions, by the recurrence of Goldman and Rota, and those of dimension 1.</summary>
    private static (double Count, double Points) Subspaces(Field field, int dimension)
    {
        (double before, double count, double power) = (0, 1, 1);
        for (int n = 0; n < dimension; n++, power *= field.Order)
        {
            (before, count) = (count, (2 * count) + ((power - 1) * before));
        }

        return (count, (power - 1) / (field.Order - 1));
    }
}
