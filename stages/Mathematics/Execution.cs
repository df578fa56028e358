using System.Runtime.ExceptionServices;

namespace Bilrank.Mathematics;

/// <summary>How a long computation runs. Nothing here may change its result.</summary>
/// <param name="Threads">The most threads to use.</param>
/// <param name="Progress">Receives the finished fraction, from any thread.</param>
/// <param name="Cancellation">Stops the computation with an <see cref="OperationCanceledException"/>.</param>
internal sealed record Execution(int Threads, Action<double>? Progress = null, CancellationToken Cancellation = default)
{
    public static Execution Serial { get; } = new(1);

    /// <summary>Runs <paramref name="body"/> for each index below <paramref name="count"/>, handing the indices out in order.</summary>
    public void For(int count, Action<int> body) => For(count, () => 0, (_, index) => body(index));

    /// <summary>The same, with one <typeparamref name="TWorker"/> of scratch state for each thread.</summary>
    public void For<TWorker>(int count, Func<TWorker> createWorker, Action<TWorker, int> body)
    {
        int next = -1;
        int finished = 0;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            try
            {
                TWorker worker = createWorker();
                for (int index; Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(worker, index);
                    Progress?.Invoke((double)Interlocked.Increment(ref finished) / count);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        var helpers = new Thread[Math.Max(0, Math.Min(Threads, count) - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new Thread(Work) { IsBackground = true };
            helpers[i].Start();
        }

        Work();
        Array.ForEach(helpers, helper => helper.Join());
        failure?.Throw();
    }
}
