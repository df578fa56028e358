using System.Diagnostics.CodeAnalysis;
using Bilrank.Mathematics;

namespace Bilrank.Verification;

/// <summary>An artifact that can be read, and states something false.</summary>
internal sealed class CheckFailedException(string cause) : Exception(cause);

internal static class Check
{
    private const int BatchLength = 4096;

    public static void That([DoesNotReturnIf(false)] bool condition, string cause)
    {
        if (!condition)
        {
            throw new CheckFailedException(cause);
        }
    }

    public static void Equal<T>(T stated, T found, string subject)
    {
        if (!EqualityComparer<T>.Default.Equals(stated, found))
        {
            throw new CheckFailedException($"{subject} is stated as {stated} but found to be {found}");
        }
    }

    /// <summary>
    /// Checks a stream of items on all threads, and yields each with its result, in order. A failure names the first item at fault,
    /// counting from 1, whatever the threads.
    /// </summary>
    public static IEnumerable<(T Item, TResult Result)> Each<T, TResult>(
        IEnumerable<T> items, long count, string noun, Execution execution, Func<T, TResult> check)
    {
        long done = 0;
        Execution quiet = execution with { Progress = null };
        foreach (T[] batch in items.Chunk(BatchLength))
        {
            var results = new TResult[batch.Length];
            string?[] causes = new string?[batch.Length];
            quiet.For(batch.Length, index =>
            {
                try
                {
                    results[index] = check(batch[index]);
                }
                catch (CheckFailedException failure)
                {
                    causes[index] = failure.Message;
                }
            });

            for (int index = 0; index < batch.Length; index++, done++)
            {
                yield return causes[index] is null
                    ? (batch[index], results[index])
                    : throw new CheckFailedException($"{noun} {done + 1}: {causes[index]}");
            }

            execution.Progress?.Invoke((double)done / Math.Max(done, count));
        }
    }

    /// <summary>As <see cref="Each"/>, for a check with no result.</summary>
    public static void All<T>(IEnumerable<T> items, long count, string noun, Execution execution, Action<T> check) =>
        _ = Each(items, count, noun, execution, item =>
        {
            check(item);
            return true;
        }).LongCount();
}
