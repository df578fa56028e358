using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// Reduces a node's candidates modulo R and finds the classes of weight 2 or more. Most nodes are rejected on those alone, so the
/// whole <see cref="ClassList{T}"/> is built only on request. Equal residues are found without probing or clearing a table: all
/// candidates write their position to their slot, and the few that then read another's are compared with it, or hashed again.
/// </summary>
internal sealed class CollisionFinder<T>
    where T : unmanaged, IPacked<T>
{
    private const int None = -1;

    private readonly KnownSpace<T> _space;
    private readonly int _target;
    private readonly T[] _values;
    private readonly int[] _slots;
    private readonly int[] _table;
    private readonly int[] _pending;

    // The members of a class form a list from its leader.
    private readonly int[] _next;
    private readonly List<int> _leaders = [];
    private readonly List<int> _members = [];
    private readonly List<long> _heavy = [];
    private readonly PackedBasis<T> _differences = new();
    private int _count;

    public CollisionFinder(CandidatePool<T> pool, KnownSpace<T> space)
    {
        (_space, _target) = (space, pool.Problem.Dimension);
        int capacity = pool.Forms.Length;
        (_values, _slots, _pending, _next) = (new T[capacity], new int[capacity], new int[capacity + 1], new int[capacity]);
        _table = new int[1 << TableBits(capacity)];
        Array.Fill(_next, None);
    }

    public int HeavyCount => _heavy.Count;

    /// <summary>Groups the candidates, after moving those that lie in V into R.</summary>
    public void Find(CandidateRange<T> candidates)
    {
        _count = candidates.Values.Length;
        Span<T> values = _values.AsSpan(0, _count);
        candidates.Values.CopyTo(values);
        Reduce(values, candidates.Reduced);
        for (int reduced = _space.Dimension; !Scatter(values); reduced = _space.Dimension)
        {
            for (int i = 0; i < values.Length; i++)
            {
                if (!values[i].IsZero && (values[i] >> _target).IsZero)
                {
                    _space.Push(candidates.Ids[i]);
                }
            }

            Reduce(values, reduced);
        }

        LinkEqualResidues(values);
        Weigh(values);
    }

    /// <summary>Drops the heavy classes that are left to other splits. Which those are may change under a symmetry of the node.</summary>
    public void DropSettled(ReadOnlySpan<int> ids, InheritedFloors<T> floors)
    {
        int kept = 0;
        for (int index = 0; index < _heavy.Count; index++)
        {
            ReadOnlySpan<int> members = Members(_heavy[index]);
            bool settled = false;
            for (int i = 1; i < members.Length && !settled; i++)
            {
                settled = floors.SettlesCollision(ids[members[i - 1]], ids[members[i]]);
            }

            _heavy[kept] = _heavy[index];
            kept += settled ? 0 : 1;
        }

        CollectionsMarshal.SetCount(_heavy, kept);
    }

    /// <summary>The most that <paramref name="room"/> classes can weigh, if there are enough light ones.</summary>
    public long MostWeight(int room)
    {
        long total = room;
        for (int i = 0; i < Math.Min(room, _heavy.Count); i++)
        {
            total += WeightOf(_heavy[i]) - 1;
        }

        return total;
    }

    /// <summary>Fills in all classes of the candidates last grouped, whose numbers are <paramref name="ids"/>.</summary>
    public void List(ReadOnlySpan<int> ids, ClassList<T> list)
    {
        Span<T> values = _values.AsSpan(0, _count);
        list.Reset(_count, _space.Dimension);
        foreach (long heavy in _heavy)
        {
            list.AddHeavy(Members(heavy), values, ids);
        }

        foreach (int position in _members)
        {
            values[position] = default;
        }

        list.AddLight(values, ids);
    }

    // Four to eight slots for each candidate: fewer send too many round again, more leave the cache.
    private static int TableBits(int count) => BitOperations.Log2((uint)count) + 3;

    // A heavy class is its negated weight above its start among the members, so that sorting puts the heaviest first.
    private static int WeightOf(long heavy) => -(int)(heavy >> 32);

    private ReadOnlySpan<int> Members(long heavy) => CollectionsMarshal.AsSpan(_members).Slice((int)(heavy & int.MaxValue), WeightOf(heavy));

    private void Reduce(Span<T> values, int firstForm)
    {
        for (int form = firstForm; form < _space.Dimension; form++)
        {
            PackedSpan.Cancel(values, _space.Basis.Vectors[form], _space.Basis.Pivots[form]);
        }
    }

    /// <summary>Makes the values monic and writes each one's position to its slot. False if some lie in V but not in R.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Scatter(Span<T> values)
    {
        (int target, int bits) = (_target, TableBits(values.Length));
        Span<int> slots = _slots.AsSpan(0, values.Length);
        int[] table = _table;
        for (int i = 0; i < values.Length; i++)
        {
            T value = values[i];
            if (T.Order > 2)
            {
                values[i] = value = value.Monic();
            }

            T residue = value >> target;
            if (residue.IsZero && !value.IsZero)
            {
                return false;
            }

            table[slots[i] = residue.Hash(bits)] = i;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkEqualResidues(Span<T> values)
    {
        (int[] table, int[] pending) = (_table, _pending);
        Span<int> slots = _slots.AsSpan(0, values.Length);
        int count = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            pending[count] = i;
            count = unchecked(count + (table[slots[i]] != i ? 1 : 0));
        }

        _leaders.Clear();
        for (int round = 1; count > 0; round++)
        {
            int unsettled = 0;
            foreach (int i in pending.AsSpan(0, count))
            {
                int leader = table[slots[i]];
                if (!((values[i] - values[leader]) >> _target).IsZero)
                {
                    pending[unsettled++] = i;
                }
                else if (leader != i)
                {
                    Link(values, i, leader);
                }
            }

            count = unsettled;
            foreach (int i in pending.AsSpan(0, count))
            {
                table[slots[i] = (values[i] >> _target).Hash(TableBits(values.Length), round)] = i;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(Span<T> values, int member, int leader)
    {
        if (values[member].Equals(values[leader]))
        {
            values[member] = default;
            return;
        }

        if (_next[leader] == None)
        {
            _leaders.Add(leader);
        }

        (_next[member], _next[leader]) = (_next[leader], member);
    }

    /// <summary>Keeps of each class the members that are independent modulo R, and unlinks it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(Span<T> values)
    {
        _members.Clear();
        _heavy.Clear();
        foreach (int leader in _leaders)
        {
            int start = _members.Count;
            _members.Add(leader);
            _differences.Truncate(0);
            for (int previous = leader, member = _next[leader]; member != None; previous = member, member = _next[member])
            {
                _next[previous] = None;
                if (_differences.Insert(values[member] - values[leader]))
                {
                    _members.Add(member);
                }
                else
                {
                    values[member] = default;
                }
            }

            _heavy.Add(((long)(start - _members.Count) << 32) + start);
        }

        _heavy.Sort();
    }
}
