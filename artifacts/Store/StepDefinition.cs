using System.Globalization;
using System.Text;

namespace Bilrank.Artifacts.Store;

/// <summary>An option of a step. A flag has no value.</summary>
internal sealed record StepParameter(string Name, string? Value);

/// <summary>A file that a step reads. An operand has the empty name.</summary>
internal sealed record StepInput(string Name, ContentHash Hash);

/// <summary>Everything that decides the bytes which a step writes.</summary>
/// <remarks>
/// The key is the SHA-256 of a list of UTF-8 strings, each written as its length in bytes, a colon, and the bytes:
/// "bilrank step 1", the stage, its version; then "flag", name or "parameter", name, value for each parameter;
/// "input", name, hash for each input; and "output", name for each output. Order counts.
/// </remarks>
internal sealed class StepDefinition
{
    public StepDefinition(
        string stage, int version, IReadOnlyList<StepParameter> parameters, IReadOnlyList<StepInput> inputs, IReadOnlyList<string> outputs)
    {
        (Stage, Version, Parameters, Inputs, Outputs) = (stage, version, parameters, inputs, outputs);
        Key = ComputeKey();
    }

    public string Stage { get; }

    public int Version { get; }

    public IReadOnlyList<StepParameter> Parameters { get; }

    public IReadOnlyList<StepInput> Inputs { get; }

    public IReadOnlyList<string> Outputs { get; }

    public ContentHash Key { get; }

    private ContentHash ComputeKey()
    {
        var text = new StringBuilder();
        Append(text, "bilrank step 1", Stage, Version.ToString(CultureInfo.InvariantCulture));
        foreach (var (name, value) in Parameters)
        {
            Append(text, value is null ? ["flag", name] : ["parameter", name, value]);
        }

        foreach (var (name, hash) in Inputs)
        {
            Append(text, "input", name, hash.Hex);
        }

        foreach (string name in Outputs)
        {
            Append(text, "output", name);
        }

        return ContentHash.Of(text.ToString());
    }

    private static void Append(StringBuilder text, params string[] words)
    {
        foreach (string word in words)
        {
            text.Append(Encoding.UTF8.GetByteCount(word)).Append(':').Append(word);
        }
    }
}
