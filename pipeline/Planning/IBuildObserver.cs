namespace Bilrank.Pipeline.Planning;

/// <summary>Hears how a build goes. It is called from any thread, and not at all for steps that are cached.</summary>
internal interface IBuildObserver : IDisposable
{
    void Queued(PlannedStep step);

    /// <summary>The step is running, and has done this fraction of its work.</summary>
    void Progressed(PlannedStep step, double fraction);

    /// <summary>The step ran, failed or was interrupted.</summary>
    void Ended(PlannedStep step);

    void Note(string text);
}
