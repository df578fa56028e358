using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;
using Bilrank.Proving.Capacities;
using Bilrank.Proving.Outlines;
using Bilrank.Proving.Plans;
using Bilrank.Referee.Proofs;
using Bilrank.Stages.Tests.Search;
using static Bilrank.Stages.Tests.Proofs.HandProof;

namespace Bilrank.Stages.Tests.Proofs;

public sealed class CapacityProverTests
{
    private const double Ample = 1e11;

    [Theory]
    [InlineData(2, 4, 4, 4, 3)]
    [InlineData(2, 3, 4, 5, 3)]
    [InlineData(3, 3, 3, 4, 2)]
    [InlineData(4, 3, 3, 3, 2)]
    [InlineData(5, 2, 3, 3, 3)]
    [InlineData(7, 3, 2, 3, 3)]
    public void TheRankOfARandomTensorIsProvedAndOneMoreIsNot(int field, int left, int right, int outputs, int count)
    {
        var random = new SplitMix((ulong)(field * outputs));
        for (int i = 0; i < count; i++)
        {
            BilinearMap map = TestMaps.Random(Field.Of(field), left, right, outputs, random);
            int rank = Solved.Optimally(map).Rank;
            Assert.Equal(rank, Proved(map, rank));
            Assert.Null(CapacityProver.TryProve(map, rank + 1, Ample, Execution.Serial));
            Assert.InRange(ByProfilesAlone(map), 1, rank);
        }
    }

    /// <summary>No formula stops these searches, so a false step would show as a bound above the rank.</summary>
    [Theory]
    [InlineData("mat:2,2,2", 2, 7, 7)]
    [InlineData("ext:5", 2, 13, 13)]
    [InlineData("ext:6", 2, 15, 15)]
    [InlineData("short:6", 2, 13, 14)]
    [InlineData("short:4", 3, 7, 8)]
    [InlineData("ext:3", 3, 5, 6)]
    [InlineData("ext:3", 4, 5, 5)]
    [InlineData("short:3", 5, 5, 5)]
    [InlineData("short:3", 7, 5, 5)]
    public void ProfilesGiveTheSameBoundInEveryBasis(string name, int field, int least, int rank)
    {
        BilinearMap map = TestMaps.Named(name, field);
        int bound = ByProfilesAlone(map);
        Assert.InRange(bound, least, rank);
        Assert.Equal(bound, ByProfilesAlone(map.InRandomBases(new SplitMix(5))));
    }

    [Theory]
    [InlineData("mat:2,2,2", 2, 66)]
    [InlineData("short:5", 2, 373)]
    [InlineData("ext:4", 3, 211)]
    [InlineData("short:3", 4, 43)]
    public void TheOrbitsHoldEverySubspaceOnce(string name, int field, int subspaces)
    {
        var group = new SideGroup(TestMaps.Named(name, field));
        Lattice lattice = Lattice.Of(group, new WorkMeter());
        Assert.Equal(subspaces, lattice.Levels.SelectMany(level => level).Sum(orbit => group.Order / orbit.Stabilizer.Count));
    }

    /// <summary>GL(2) on either side of a matrix makes 36 symmetries, and transposing it twice as many.</summary>
    [Fact]
    public void TheTranspositionIsFoundInRandomBases() =>
        Assert.Equal(72, new SideGroup(TestMaps.Named("mat:2,3,2").InRandomBases(new SplitMix(3))).Order);

    [Fact]
    public void ATableWithTreesIsTheSameOnAnyThreadsAndHoldsInRandomBases()
    {
        BilinearMap map = TestMaps.Named("mat:2,3,3").InRandomBases(new SplitMix(2));
        byte[] proof = CapacityProver.TryProve(map, 15, Ample, Execution.Serial);
        Assert.Equal(15, Confirmed(proof, threads: 2));
        Assert.Equal(proof, CapacityProver.TryProve(map, 15, Ample, new Execution(3)));
    }

    /// <summary>The work runs out at another stage of the table each time, and the attempt must end at all of them.</summary>
    [Fact]
    public void WithLittleWorkAnAttemptEndsAndProvesNothingFalse()
    {
        BilinearMap map = TestMaps.Named("short:5");
        for (double work = 1e5; work < 1e9; work *= 2)
        {
            Assert.Null(CapacityProver.TryProve(map, 12, work, Execution.Serial));
        }

        Assert.Null(CapacityProver.TryProve(map, 11, 1e6, Execution.Serial));
    }

    /// <summary>The slices of rank one share their columns and not their rows, so the two sides differ.</summary>
    [Fact]
    public void ATreeMayTakeItsSlicesFromEitherOfTwoEqualSides()
    {
        var tensor = BilinearMap.FromEntries(Field.Of(2), 3, 3, 3, (i, j, k) => (k == 0 ? i == j : (i, j) == (0, k)) ? 1 : 0);
        var lattice = Lattice.Of(new SideGroup(tensor), new WorkMeter());
        foreach (int way in (int[])[0, 1])
        {
            lattice.Whole.Raise(Fact.ByFlattening.Of(lattice.Whole.Basis, tensor));
            TreeAttempts.For(lattice.Whole, tensor, CancellationToken.None)[way].Try(Ample);
            (var outline, var table) = (new OutlineWriter(tensor.Field), new TableWriter(lattice.Group, lattice.Whole.Fact));
            table.AddTo(outline, tensor);
            Assert.Equal(4, Confirmed(outline.Volume(0, 1, _ => table.Pieces)));
        }
    }

    [Fact]
    public void DependentSlicesAreNoObstacle()
    {
        var random = new SplitMix(4);
        BilinearMap map = TestMaps.Named("poly:3,3");
        Matrix Widen() => Matrix.RandomInvertible(map.Field, 5, random).RowRange(0, 3);
        Assert.Equal(6, Proved(map.Transform(Widen(), Widen()), 6));
    }

    [Theory]
    [InlineData("mat:3,3,4", 2, true)]
    [InlineData("cyclic:10", 2, true)]
    [InlineData("cyclic:11", 2, false)]
    [InlineData("ext:7", 3, true)]
    [InlineData("ext:8", 3, false)]
    [InlineData("poly:1,4", 2, false)]
    public void ATableNeedsASmallSide(string name, int field, bool applies) =>
        Assert.Equal(applies, CapacityProver.Applies(TestMaps.Named(name, field)));

    /// <summary>The bound that the referee confirms, of a proof whose theorem is about the map.</summary>
    private static int Proved(BilinearMap map, int atLeast)
    {
        byte[] file = CapacityProver.TryProve(map, atLeast, Ample, Execution.Serial);
        Claim theorem = Proof.Read(ProofPlan.SourceOf(file), file.Length).Outline.Claims[^1];
        Assert.Equal(Restriction.SidesOf(map), theorem.Tensor.Sides);
        Assert.Equal(map.Flatten().Entries.ToArray(), theorem.Tensor.Entries);
        return Confirmed(file);
    }

    /// <summary>Raises every orbit from its flattenings until it has a profile, and has the referee confirm the last.</summary>
    private static int ByProfilesAlone(BilinearMap map)
    {
        BilinearMap tensor = ConciseCore.Of(map).Independent();
        var lattice = Lattice.Of(new SideGroup(tensor), new WorkMeter());
        foreach (SliceOrbit orbit in lattice.Levels.SelectMany(level => level))
        {
            orbit.Raise(Fact.ByFlattening.Of(orbit.Basis, lattice.Restrict(tensor, orbit)));
            while (orbit.Dimension > 1 && new ProfileSearch(lattice, orbit, orbit.AtLeast, new WorkMeter()).Refute() is { } steps)
            {
                orbit.Raise(new Fact.ByProfiles(orbit.Basis, orbit.AtLeast + 1, steps));
            }
        }

        var outline = new OutlineWriter(map.Field);
        new TableWriter(lattice.Group, lattice.Whole.Fact).AddTo(outline, tensor);
        return Confirmed(outline.Volume());
    }
}
