namespace Bilrank.Pipeline.Execution;

/// <summary>
/// Does for a user's command what the lifeline does for a stage. The command gets a process group of its own, with a watcher that
/// kills the group when the orchestrator's pipe closes: after the command has ended, or however the orchestrator dies.
/// </summary>
internal static class Tether
{
    /// <summary>The watcher is started from a subshell, so that the command does not find it among its children.</summary>
    private const string Script = """
        exec 3<&0 </dev/null
        ( (read -r _ <&3; kill -KILL -$$) >/dev/null 2>&1 & )
        exec "$@" 3<&-
        """;

    private static readonly string? Setsid =
        OperatingSystem.IsWindows() ? null : Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists);

    public static bool IsAvailable => Setsid is not null;

    public static IReadOnlyList<string> Tie(IReadOnlyList<string> command) =>
        Setsid is null ? command : [Setsid, "/bin/sh", "-c", Script, "sh", .. command];
}
