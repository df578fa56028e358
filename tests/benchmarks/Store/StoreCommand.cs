using System.CommandLine;
using System.Diagnostics;
using Bilrank.Benchmarks.Runs;

namespace Bilrank.Benchmarks.Store;

/// <summary>Times a build with nothing to do as its store grows, and the audit's hashing. Exits with 1 if a goal is missed.</summary>
internal sealed class StoreCommand(string tool, string folder, int repeats)
{
    private const int FewSteps = 1000, ManySteps = 10_000;
    private const double MostGrowth = 12;
    private const int Blobs = 4, BlobMebibytes = 256;
    private const double LeastHashSpeed = 0.5;

    public static Command Create()
    {
        var tool = new Argument<FileInfo>("TOOL") { Description = "The published bilrank." }.AcceptExistingOnly();
        var repeats =
            new Option<int>("--repeat") { Description = "Runs of each, of which the median counts.", DefaultValueFactory = _ => 5 };
        var command = new Command("store", "Time builds with many cached steps, and audit beside sha256sum.") { tool, repeats };
        command.SetAction(parsed =>
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("bilrank-benchmark-");
            try
            {
                return new StoreCommand(parsed.GetRequiredValue(tool).FullName, folder.FullName, Math.Max(1, parsed.GetValue(repeats)))
                    .Run();
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static void Row(string name, Measurement cost, string ratio = "", string goal = "", bool? met = null) => Console.WriteLine(
        $"| {name} | {cost.Seconds:F2} | {cost.CoreSeconds:F2} | {ratio} | {goal} | {(met is null ? "" : met.Value ? "met" : "MISSED")} |");

    private int Run()
    {
        Console.WriteLine("| Case | Wall (s) | Processor (s) | Ratio | Goal | Result |");
        Console.WriteLine("|---|---|---|---|---|---|");
        return CachedSteps() & Hashing() ? 0 : 1;
    }

    private bool CachedSteps()
    {
        Measurement NothingToDo(int steps)
        {
            Build("steps", $"for: {{n: 1..{steps}}}, command: echo $(n) > out");
            return Time(tool, "build", "--store", "steps");
        }

        (Measurement few, Measurement many) = (NothingToDo(FewSteps), NothingToDo(ManySteps));
        double growth = many.Seconds / few.Seconds;
        Row($"build, {FewSteps:N0} cached steps", few);
        Row($"build, {ManySteps:N0} cached steps", many, $"{growth:F1} times as long", $"≤ {MostGrowth}", growth <= MostGrowth);
        return growth <= MostGrowth;
    }

    /// <summary>Both read the same files from the page cache, on one core.</summary>
    private bool Hashing()
    {
        Build("blobs", $"for: {{n: 1..{Blobs}}}, command: head -c {BlobMebibytes << 20} /dev/urandom > out && test $(n)");
        Measurement reference = Time("sha256sum", Directory.GetFiles(Path.Join(folder, "blobs", "cas"), "*", SearchOption.AllDirectories));
        Measurement audit = Time(tool, "audit", "--store", "blobs", "-j", "1");
        double speed = reference.Seconds / audit.Seconds;
        Row($"sha256sum, {Blobs * BlobMebibytes:N0} MiB", reference);
        Row("audit -j 1, the same files", audit, $"{speed:F2} times as fast", $"≥ {LeastHashSpeed}", speed >= LeastHashSpeed);
        return speed >= LeastHashSpeed;
    }

    private void Build(string store, string keys)
    {
        File.WriteAllText(Path.Join(folder, "pipeline.yaml"), $"targets:\n  it: {{{keys}, outputs: out}}\n");
        Once(tool, ["build", "--store", store]);
    }

    private Measurement Time(string program, params string[] arguments) =>
        Measurement.Median([.. Enumerable.Range(0, repeats).Select(_ => Once(program, arguments))]);

    private Measurement Once(string program, string[] arguments) =>
        Measurement.Of(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder });
}
