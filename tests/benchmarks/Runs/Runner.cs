using System.Diagnostics;
using Bilrank.Formats.Inputs;
using Bilrank.Formats.Maps;
using Bilrank.Mathematics;

namespace Bilrank.Benchmarks.Runs;

/// <summary>Times calls of the tool, and outside commands.</summary>
internal sealed class Runner(string tool, int repeats)
{
    private readonly Dictionary<string, Measurement> _commands = [];

    public Measurement Time(Call call) => Measurement.Median([.. Enumerable.Range(1, repeats).Select(seed => TimeOnce(call, (ulong)seed))]);

    /// <summary>Runs two calls by turns, so that a machine whose speed drifts leaves their ratio alone.</summary>
    public (Measurement Own, Measurement Other) Compare(Call call, Call other)
    {
        (Measurement Own, Measurement Other)[] turns =
            [.. Enumerable.Range(1, repeats).Select(seed => (TimeOnce(call, (ulong)seed), TimeOnce(other, (ulong)seed)))];
        return (Measurement.Median([.. turns.Select(turn => turn.Own)]), Measurement.Median([.. turns.Select(turn => turn.Other)]));
    }

    /// <summary>Times a line for the shell. References are slow, so one run has to do for all the cases that need it.</summary>
    public Measurement Time(string command) => _commands.TryGetValue(command, out Measurement? known)
        ? known
        : _commands[command] = Measurement.Of(OperatingSystem.IsWindows() ? new("cmd", ["/c", command]) : new("/bin/sh", ["-c", command]));

    private Measurement TimeOnce(Call call, ulong seed)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("bilrank-benchmark-");
        try
        {
            string[] arguments = call.Arguments.Split(' ');
            if (call.RandomBases)
            {
                string file = Path.Combine(folder.FullName, "map.tensor");
                File.WriteAllText(file, TensorFormat.Write(MapInput.Read(arguments[1]).Map.InRandomBases(new SplitMix(seed))));
                arguments[1] = file;
            }

            string[] store = arguments[0].StartsWith('-') ? [] : ["--store", Path.Combine(folder.FullName, "store")];
            var start = new ProcessStartInfo(tool, [.. arguments, .. store]);
            Measurement first = Measurement.Of(start);
            return call.Warm ? Measurement.Of(start) : first;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
