using Bilrank.Artifacts.Store;
using Bilrank.Pipeline.Planning;
using Bilrank.Pipeline.Presentation;

namespace Bilrank.Pipeline.Execution.Slurm;

/// <summary>The requests that wait to be sent and those that are on the cluster. It is used from one thread at a time.</summary>
internal sealed class SlurmQueue(ArtifactStore store, SlurmSettings settings)
{
    private readonly List<SlurmRequest> _waiting = [];
    private readonly List<SlurmRequest> _sent = [];
    private readonly HashSet<SlurmBatch> _batches = [];
    private ILookup<ContentHash, SlurmTask>? _earlier;
    private int? _arrayLimit;
    private bool _controllerSilent;

    public bool IsIdle => _waiting.Count + _sent.Count == 0;

    private bool IsCancelled => _waiting.Concat(_sent).Any(request => request.Cancellation.IsCancellationRequested);

    public void Add(SlurmRequest request) => _waiting.Add(request);

    /// <summary>Collects what has ended and sends what fits, or after Ctrl-C cancels everything.</summary>
    public async Task AdvanceAsync()
    {
        if (!IsCancelled)
        {
            Adopt();
            await PollAsync();
            await SubmitAsync();
        }

        if (IsCancelled)
        {
            await CancelAsync();
        }

        foreach (var batch in _batches.Where(batch => batch.IsEmpty).ToList())
        {
            _batches.Remove(batch);
            ArtifactStore.RemoveScratch(batch.Folder);
        }
    }

    public void Fail(Exception error) => Drain(request => request.Completion.TrySetException(error));

    private static bool IsTransient(string complaint) =>
        complaint.Contains("timed out", StringComparison.Ordinal) || complaint.Contains("temporarily", StringComparison.Ordinal);

    private static void Finish(SlurmRequest request, StageExit exit)
    {
        request.Task?.MoveTo(request.Attempt);
        request.Completion.SetResult(exit);
    }

    private void Drain(Action<SlurmRequest> settle)
    {
        _waiting.ForEach(settle);
        _sent.ForEach(settle);
        _waiting.Clear();
        _sent.Clear();
    }

    /// <summary>Takes over the tasks that a process which has died had sent for the same steps, finished or not.</summary>
    private void Adopt()
    {
        _earlier ??= SlurmBatch.All(store).SelectMany(batch => batch.Uncollected()).ToLookup(entry => entry.Key, entry => entry.Task);
        var owned = new Dictionary<SlurmBatch, bool>();
        bool Owns(SlurmBatch batch) => owned.TryGetValue(batch, out bool known) ? known : owned[batch] = batch.TryClaim();
        foreach (var request in _waiting)
        {
            request.Task = _earlier[request.Attempt.Job.Definition.Key]
                .FirstOrDefault(task => Owns(task.Batch) && Directory.Exists(task.Folder));
            request.IsAdopted = request.Task is not null;
        }

        var adopted = _waiting.FindAll(request => request.IsAdopted);
        if (adopted.Count > 0)
        {
            adopted[0].Attempt.Job.Note($"picking up {Quantities.Count(adopted.Count, "Slurm task")} of an earlier run");
            _batches.UnionWith(adopted.Select(request => request.Task!.Batch));
            _sent.AddRange(adopted);
            _waiting.RemoveAll(request => request.IsAdopted);
        }
    }

    private async Task PollAsync()
    {
        var states = await SlurmClient.StatesAsync(_sent.Select(request => request.Task!.Batch.Name).Distinct());
        if (states is null && !_controllerSilent && !IsCancelled)
        {
            _sent[0].Attempt.Job.Note("warning: squeue fails; still waiting for the tasks that were sent");
        }

        _controllerSilent = states is null;
        foreach (var request in _sent)
        {
            var task = request.Task!;
            string? StateOf(int index) => states.GetValueOrDefault((task.Batch.Name, index));
            var exit = states is null
                ? task.ReadExit(request.Attempt)
                : request.Judge(StateOf(task.Index) ?? StateOf(SlurmClient.Unstarted), settings.Latency);
            if (exit is { Succeeded: false } && request.IsAdopted)
            {
                // The failure of an earlier run's task does not count against this run's retries.
                ArtifactStore.RemoveScratch(task.Folder);
                (request.Task, request.IsAdopted) = (null, false);
                _waiting.Add(request);
            }
            else if (exit is not null)
            {
                Finish(request, exit);
            }
        }

        _sent.RemoveAll(request => request.Task is null || request.Completion.Task.IsCompleted);
    }

    /// <summary>
    /// When the queue is nearly full, it waits for room for a tenth of it, so that arrays do not dwindle to single tasks.
    /// </summary>
    private async Task SubmitAsync()
    {
        int room = settings.MaxQueued - _sent.Count;
        if (_waiting.Count == 0 || room < Math.Min(_waiting.Count, Math.Max(1, settings.MaxQueued / 10)))
        {
            return;
        }

        _arrayLimit ??= Math.Min(settings.ArraySize, await SlurmClient.ArrayLimitAsync());
        var arrays = _waiting.Take(room).GroupBy(request => settings.DemandOf(request.Attempt.Job))
            .SelectMany(group => group.Chunk(_arrayLimit.Value), (group, requests) => (Demand: group.Key, Requests: requests)).ToList();
        foreach (var (demand, requests) in arrays.TakeWhile(_ => !IsCancelled))
        {
            await SubmitAsync(demand, requests);
            _waiting.RemoveAll(request => request.Task is not null || request.Completion.Task.IsCompleted);
        }
    }

    private async Task SubmitAsync(SlurmDemand demand, SlurmRequest[] requests)
    {
        var batch = SlurmBatch.Create(store, [.. requests.Select(request => request.Attempt)], demand, settings.Latency);
        _batches.Add(batch);
        if (await SlurmClient.SubmitAsync(batch, requests.Length, settings.Arguments(demand)) is { } complaint && !IsCancelled)
        {
            // The job may have arrived although the answer did not.
            ArtifactStore.RemoveScratch(batch.Folder);
            if (IsTransient(complaint))
            {
                await SlurmClient.CancelAsync(batch.Name);
                Array.ForEach(requests, request => Finish(request, SlurmRequest.Lost(complaint)));
            }
            else
            {
                var refusal = new BuildFailedException($"cannot submit to Slurm: {complaint}");
                Array.ForEach(requests, request => request.Completion.SetException(refusal));
            }

            return;
        }

        foreach (var (index, request) in requests.Index())
        {
            request.Task = batch.Task(index);
        }

        _sent.AddRange(requests);
        requests[0].Attempt.Job.Note($"sent {Quantities.Count(requests.Length, "task")} to Slurm as {batch.Name}");
    }

    /// <summary>Tasks that have finished are kept. A job that cannot be cancelled stays in the store, to be picked up.</summary>
    private async Task CancelAsync()
    {
        var stopped = new HashSet<SlurmBatch>();
        foreach (var batch in _batches)
        {
            if (await SlurmClient.CancelAsync(batch.Name))
            {
                stopped.Add(batch);
            }
            else
            {
                _waiting.Concat(_sent).First().Attempt.Job.Note($"warning: a job may still run; stop it with: scancel --name={batch.Name}");
            }
        }

        Drain(request =>
        {
            if (request.Task?.ReadExit(request.Attempt) is { Succeeded: true } exit)
            {
                Finish(request, exit);
                return;
            }

            if (request.Task is { } task && stopped.Contains(task.Batch))
            {
                task.MoveTo(request.Attempt);
            }

            request.Completion.SetCanceled(request.Cancellation);
        });
    }
}
