using System.Runtime.InteropServices;

namespace Bilrank.Pipeline.Formulae;

/// <summary>The console ignores a broken pipe, so a long stream must ask whether anyone still reads it, as after <c>| head</c>.</summary>
internal static class StandardOutput
{
    private const short ErrorOrHangUp = 0x08 | 0x10;

    public static bool IsAbandoned
    {
        get
        {
            var request = new PollRequest { Descriptor = 1, Wanted = 0, Happened = 0 };
            return !OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.Happened & ErrorOrHangUp) != 0;
        }
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeout);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
