using System.Buffers;
using System.Text.Json;

namespace Bilrank.Artifacts.Store;

/// <summary>The frame that the store's records share: one JSON object that starts with its kind and format version.</summary>
internal static class RecordJson
{
    /// <summary>No record is read past this size. A step with 100,000 inputs takes a sixth of it.</summary>
    public const int MaxBytes = 64 << 20;

    public static byte[] Write(string kind, int format, Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("kind", kind);
            json.WriteNumber("format", format);
            writeFields(json);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static T Read<T>(ReadOnlyMemory<byte> bytes, string source, string kind, int format, Func<JsonElement, T> readFields)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes, new JsonDocumentOptions { AllowDuplicateProperties = false });
            var root = document.RootElement;
            int found = root.GetProperty("format").GetInt32();
            if (root.Text("kind") != kind || found < 1)
            {
                throw new FormatException("it is a file of another kind");
            }

            return found <= format
                ? readFields(root)
                : throw new ArtifactException(
                    $"{source}: {kind} record of format {found}; this bilrank reads up to {format}. Update bilrank.")
                {
                    IsTooNew = true,
                };
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException or KeyNotFoundException)
        {
            throw new ArtifactException($"{source}: damaged {kind} record: {error.Message}");
        }
    }

    public static string Text(this JsonElement element, string name) =>
        element.GetProperty(name).GetString() ?? throw new FormatException($"'{name}' is null");

    public static ContentHash Hash(this JsonElement element, string name) => ContentHash.Parse(element.Text(name));

    public static List<T> Objects<T>(this JsonElement element, string name, Func<JsonElement, T> read)
    {
        var items = new List<T>();
        foreach (var item in element.GetProperty(name).EnumerateArray())
        {
            items.Add(read(item));
        }

        return items;
    }
}
