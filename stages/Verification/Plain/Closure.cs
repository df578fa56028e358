namespace Bilrank.Verification.Plain;

internal static class Closure
{
    /// <summary>Everything reached from a start by repeated moves. It stops once it has more than <paramref name="limit"/>.</summary>
    public static HashSet<T> Of<T>(T start, int moves, Func<T, int, T> move, long limit, IEqualityComparer<T>? comparer = null)
    {
        var reached = new HashSet<T>(comparer) { start };
        var pending = new Queue<T>([start]);
        while (reached.Count <= limit && pending.TryDequeue(out T? item))
        {
            for (int index = 0; index < moves; index++)
            {
                T image = move(item, index);
                if (reached.Add(image))
                {
                    pending.Enqueue(image);
                }
            }
        }

        return reached;
    }
}
