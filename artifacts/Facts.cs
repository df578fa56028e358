using System.Collections;
using System.Globalization;
using System.Numerics;

namespace Bilrank.Artifacts;

/// <summary>What an artifact says of itself: named texts, whole numbers and flags, in ordinal order of their names.</summary>
internal sealed class Facts : IEnumerable<KeyValuePair<string, string>>
{
    private readonly SortedList<string, string> _values = new(StringComparer.Ordinal);

    public Facts()
    {
    }

    public Facts(IEnumerable<KeyValuePair<string, string>> facts)
    {
        foreach ((string name, string value) in facts)
        {
            Add(name, value);
        }
    }

    public int Count => _values.Count;

    /// <summary>Sets a fact; a null value leaves it out.</summary>
    public void Add(string name, string? value)
    {
        if (value is not null)
        {
            _values[name] = value;
        }
    }

    public void Add(string name, BigInteger? value) => Add(name, value?.ToString(CultureInfo.InvariantCulture));

    public void Add(string name, bool value) => Add(name, value ? "true" : "false");

    public string? Find(string name) => _values.GetValueOrDefault(name);

    public string Text(string name) => Find(name) ?? throw new ArtifactException($"the artifact does not state its '{name}'");

    public BigInteger? FindNumber(string name) => Find(name) is null ? null : Number(name);

    public BigInteger Number(string name) =>
        BigInteger.TryParse(Text(name), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out BigInteger value)
            ? value
            : throw Malformed(name, "a whole number");

    /// <summary>A size, index or dimension: a number from 0 to <see cref="int.MaxValue"/>.</summary>
    public int Size(string name) =>
        int.TryParse(Text(name), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : throw Malformed(name, "a size");

    public bool Flag(string name) => Text(name) switch
    {
        "true" => true,
        "false" => false,
        _ => throw Malformed(name, "true or false"),
    };

    public IEnumerator<KeyValuePair<string, string>> GetEnumerator() => _values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ArtifactException Malformed(string name, string expected) => new($"the artifact's '{name}' is '{Text(name)}', not {expected}");
}
