using Bilrank.Pipeline.Planning;

namespace Bilrank.Pipeline.Commands;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Of(Build build) =>
        build.WasInterrupted ? Interrupted : build.HadBadInput ? BadInput : build.Succeeded ? Success : Failure;
}
