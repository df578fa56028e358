using System.CommandLine;
using Bilrank.Mathematics;

namespace Bilrank.Stages.Hosting;

/// <summary>One run of a stage: its arguments, where its output goes, and how it may compute.</summary>
internal sealed class StageContext(ParseResult arguments, string output, Execution execution)
{
    public Execution Execution => execution;

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T Require<T>(Option<T> option) => arguments.GetRequiredValue(option);

    public T Require<T>(Argument<T> argument) => arguments.GetRequiredValue(argument);

    /// <summary>Lets <paramref name="write"/> fill a temporary file, which replaces the output only when it is whole.</summary>
    public void WriteFile(Action<string> write)
    {
        string temporary = $"{output}.{Path.GetRandomFileName()}.tmp";
        try
        {
            write(temporary);
            File.Move(temporary, output, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    public void Write(Action<Stream> write) => WriteFile(path =>
    {
        using FileStream stream = File.Create(path);
        write(stream);
    });
}
