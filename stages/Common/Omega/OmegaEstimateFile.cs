using Bilrank.Artifacts;
using Bilrank.Artifacts.Sets;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Omega;

namespace Bilrank.Stages.Omega;

/// <summary>
/// A set of kind <c>omega-estimate</c>, with no items. Its attributes name a level as those of an <see cref="OmegaFile"/> do. Its
/// summary predicts that level's classes (with a standardError), the bytes of its file, and the work of making it.
/// </summary>
internal static class OmegaEstimateFile
{
    public const string Kind = "omega-estimate";
    public const int Version = 1;

    public static void Write(Stream stream, OmegaLevel level, OmegaEstimate estimate)
    {
        long empty = FileLength(level, []);
        double bytesPerClass = (double)(FileLength(level, estimate.Sample) - empty) / Math.Max(1, estimate.Sample.Count);
        new SetWriter(stream, Kind, Version, OmegaFile.Describe(level)).Complete(new Facts
        {
            { "classes", estimate.Classes },
            { "standardError", estimate.StandardError },
            { "bytes", empty + (long)(bytesPerClass * estimate.Classes) },
            { "work", estimate.Work },
        });
    }

    private static long FileLength(OmegaLevel level, IEnumerable<OmegaClass> classes)
    {
        using var stream = new MemoryStream();
        OmegaFile.Write(stream, level, Shard.Whole, classes);
        return stream.Length;
    }
}
