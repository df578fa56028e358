using System.Runtime.InteropServices;

namespace Bilrank.Pipeline.Commands;

/// <summary>Turns the first Ctrl-C, or request to terminate, into cancellation. A later one ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>A wrapper such as timeout signals both the process and its group, which must count as once.</summary>
    private const long EchoMilliseconds = 2000;

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstSignal;

    public Interruption() => _registrations =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref _firstSignal, Environment.TickCount64, 0);
        signal.Cancel = Environment.TickCount64 - _firstSignal < EchoMilliseconds;
        _source.Cancel();
    }
}
