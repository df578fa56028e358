using Bilrank.Mathematics;
using Bilrank.Mathematics.Omega;
using Bilrank.Stages.Omega;

namespace Bilrank.Stages.Tests.Omega;

/// <summary>A temporary folder of artifacts.</summary>
internal sealed class ArtifactFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("bilrank-test-");

    public string NewPath() => Path.Combine(_folder.FullName, Path.GetRandomFileName());

    public string Write(Action<Stream> write)
    {
        string path = NewPath();
        using FileStream stream = File.Create(path);
        write(stream);
        return path;
    }

    public string Write(OmegaLevel level, IEnumerable<OmegaClass>? classes = null, Shard? shard = null) =>
        Write(stream => OmegaFile.Write(stream, level, shard ?? Shard.Whole, classes ?? OmegaGenerator.Generate(level)));

    public void Dispose() => _folder.Delete(recursive: true);
}
