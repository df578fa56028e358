using System.Runtime.InteropServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Covering;

/// <summary>
/// Tests at once every way to pad a small W with further rank-one forms up to the paper's dimension.
/// <para>
/// Let R be the span of the forms at hand and V = T + R, e short of a solution. The solution needs e + dim V - dim R more forms.
/// Modulo V they fall into the points of a space of dimension e, so some point takes its share of them. Only a bucket of forms that
/// are proportional modulo V and add that share to R can be that point. Once a bucket has been tried, every solution that meets it
/// is known, so later branches leave it out. One instance serves one thread.
/// </para>
/// </summary>
internal sealed class Padding<T>
    where T : unmanaged, IPacked<T>
{
    private readonly RankOne[] _forms;
    private readonly T[] _packed;
    private readonly FormShape _shape;
    private readonly PackedBasis<T> _space = new();
    private readonly PackedBasis<T> _spanned = new();
    private readonly List<RankOne> _basis = [];
    private readonly List<Pass> _passes = [];

    public Padding(FormShape shape, RankOne[] forms) => (_shape, _forms, _packed) = (shape, forms, Array.ConvertAll(forms, shape.Pack<T>));

    /// <summary>The spaces V for which the rank-one forms have been sorted.</summary>
    public long Tests { get; private set; }

    /// <summary>Adds a rank-one basis of each solution that is <paramref name="steps"/> dimensions above W plus the forms.</summary>
    public void Complete(RankOne[] w, ReadOnlySpan<T> forms, int steps, List<RankOne[]> solutions)
    {
        _space.Truncate(0);
        Undo(0);
        foreach (RankOne form in w)
        {
            _space.Insert(_shape.Pack<T>(form));
            Take(_shape.IndexOf(form));
        }

        foreach (T form in forms)
        {
            if (!_space.Insert(form))
            {
                return;
            }
        }

        Pass pass = Start(steps);
        for (int form = 0; form < _packed.Length; form++)
        {
            Sort(pass, form, _space.Reduce(_packed[form]));
        }

        Search(_space.Dimension + steps, steps, solutions);
    }

    private void Search(int rank, int steps, List<RankOne[]> solutions)
    {
        Tests++;
        (Pass pass, int known) = (_passes[steps], _basis.Count);
        double points = (Math.Pow(T.Order, steps) - 1) / (T.Order - 1);
        int share = (int)Math.Ceiling((rank - known) / points);
        foreach (int bucket in HeavyBuckets(pass, share))
        {
            TakeBucket(pass, bucket);
            pass.Tried[bucket] = true;
            if (steps == 1)
            {
                solutions.Add([.. _basis]);
            }
            else
            {
                Descend(pass, pass.Residues[bucket], Start(steps - 1));
                Search(rank, steps - 1, solutions);
            }

            Undo(known);
        }
    }

    /// <summary>The buckets that add at least a share to R, heaviest first.</summary>
    private IEnumerable<int> HeavyBuckets(Pass pass, int share)
    {
        List<(int Weight, int Bucket)> heavy = [];
        int known = _basis.Count;
        for (int bucket = 0; bucket < pass.Buckets.Count; bucket++)
        {
            if (pass.Sizes[bucket] >= share)
            {
                TakeBucket(pass, bucket);
                if (_basis.Count - known >= share)
                {
                    heavy.Add((_basis.Count - known, bucket));
                }

                Undo(known);
            }
        }

        return heavy.OrderByDescending(entry => entry.Weight).Select(entry => entry.Bucket);
    }

    private void Descend(Pass pass, T residue, Pass next)
    {
        int pivot = residue.Leading;
        for (int bucket = 0; bucket < pass.Buckets.Count; bucket++)
        {
            for (int form = pass.Tried[bucket] ? -1 : pass.First[bucket]; form >= 0; form = pass.Next[form])
            {
                Sort(next, form, pass.Residues[bucket].Cancel(residue, pivot));
            }
        }
    }

    private Pass Start(int steps)
    {
        while (_passes.Count <= steps)
        {
            _passes.Add(new Pass(_forms.Length));
        }

        _passes[steps].Buckets.Clear();
        return _passes[steps];
    }

    private void Sort(Pass pass, int form, T residue)
    {
        if (residue.IsZero)
        {
            Take(form);
            return;
        }

        residue = residue.Monic();
        ref int bucket = ref CollectionsMarshal.GetValueRefOrAddDefault(pass.Buckets, residue, out bool exists);
        if (!exists)
        {
            bucket = pass.Buckets.Count - 1;
            (pass.Residues[bucket], pass.First[bucket], pass.Sizes[bucket], pass.Tried[bucket]) = (residue, -1, 0, false);
        }

        (pass.Next[form], pass.First[bucket]) = (pass.First[bucket], form);
        pass.Sizes[bucket]++;
    }

    private void TakeBucket(Pass pass, int bucket)
    {
        for (int form = pass.First[bucket]; form >= 0; form = pass.Next[form])
        {
            Take(form);
        }
    }

    private void Take(int form)
    {
        if (_spanned.Insert(_packed[form]))
        {
            _basis.Add(_forms[form]);
        }
    }

    private void Undo(int dimension)
    {
        _spanned.Truncate(dimension);
        CollectionsMarshal.SetCount(_basis, dimension);
    }

    /// <summary>The rank-one forms outside one space V, in linked lists by their monic residue.</summary>
    private sealed class Pass(int forms)
    {
        public Dictionary<T, int> Buckets { get; } = new(forms);

        public T[] Residues { get; } = new T[forms];

        public int[] First { get; } = new int[forms];

        public int[] Next { get; } = new int[forms];

        public int[] Sizes { get; } = new int[forms];

        public bool[] Tried { get; } = new bool[forms];
    }
}
