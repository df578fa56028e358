namespace Bilrank.Stages.Hosting;

/// <summary>
/// Ends a stage when its orchestrator is gone. The orchestrator holds the stage's standard input open, and the system closes it
/// however the orchestrator dies.
/// </summary>
internal static class Lifeline
{
    public const string Variable = "BILRANK_LIFELINE";

    public static void Watch()
    {
        if (Environment.GetEnvironmentVariable(Variable) == "1")
        {
            new Thread(AwaitClosing) { IsBackground = true }.Start();
        }
    }

    private static void AwaitClosing()
    {
        using Stream input = Console.OpenStandardInput();
        input.CopyTo(Stream.Null, bufferSize: 1);
        Environment.Exit(StageHost.Failure);
    }
}
