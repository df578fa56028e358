using System.Globalization;
using System.Numerics;
using Microsoft.Data.Sqlite;

namespace Bilrank.Artifacts.Catalogues;

/// <summary>Reads a catalogue. Damage gives an <see cref="ArtifactException"/>.</summary>
internal sealed class CatalogueReader : IDisposable
{
    private const int ClassesPerQuery = 512;

    private readonly string _path;
    private readonly SqliteConnection _connection;

    private CatalogueReader(string path)
    {
        _path = path;
        _connection = CatalogueFormat.Connect(path, SqliteOpenMode.ReadOnly);
        Summary = new Facts(Query("SELECT key, value FROM summary", row => KeyValuePair.Create(row.GetString(0), row.GetString(1)))
            .Where(fact => fact.Key != CatalogueFormat.ChecksumName));
    }

    public Facts Summary { get; }

    public static CatalogueReader Open(string path)
    {
        CatalogueFormat.Check(path);
        return new CatalogueReader(path);
    }

    /// <summary>The rows of each output's matrix.</summary>
    public IReadOnlyList<IReadOnlyList<byte[]>> Slices() =>
    [
        .. Query("SELECT output, coefficients FROM slices ORDER BY output, row", row => (Output: row.GetInt32(0), Row: Vector(row, 1)))
            .GroupBy(entry => entry.Output, (_, rows) => rows.Select(entry => entry.Row).ToList()),
    ];

    /// <summary>Streams the classes in order of their ids.</summary>
    public IEnumerable<CatalogueClass> Classes()
    {
        for (long after = int.MinValue; Classes(after, ClassesPerQuery) is { Count: > 0 } batch; after = batch[^1].Id)
        {
            foreach (CatalogueClass item in batch)
            {
                yield return item;
            }
        }
    }

    public CatalogueClass? FindClass(int id) => Classes(id - 1L, 1).Find(item => item.Id == id);

    public void Dispose() => _connection.Dispose();

    private static byte[] Vector(SqliteDataReader row, int column) => Array.ConvertAll(
        row.GetString(column).ToCharArray(),
        digit => char.IsAsciiDigit(digit) ? (byte)(digit - '0') : throw new FormatException($"'{digit}' is not a digit"));

    private static BigInteger Count(SqliteDataReader row, int column) =>
        BigInteger.Parse(row.GetString(column), CultureInfo.InvariantCulture);

    private List<CatalogueClass> Classes(long after, int count)
    {
        List<CatalogueClass> classes = Query(
            $"SELECT id, orbit_size, stabilizer_order, formulae FROM classes WHERE id > {after} ORDER BY id LIMIT {count}",
            row => new CatalogueClass(row.GetInt32(0), Count(row, 1), Count(row, 2), row.IsDBNull(3) ? null : Count(row, 3), [], []));
        if (classes.Count == 0)
        {
            return classes;
        }

        string range = $"class BETWEEN {classes[0].Id} AND {classes[^1].Id}";
        ILookup<int, CatalogueForm> forms = Query(
                $"SELECT class, a, b FROM forms WHERE {range} ORDER BY class, id",
                row => (Class: row.GetInt32(0), Form: new CatalogueForm(Vector(row, 1), Vector(row, 2))))
            .ToLookup(entry => entry.Class, entry => entry.Form);
        ILookup<int, IReadOnlyList<CatalogueProduct>> formulae = Query(
                $"SELECT class, formula, form, c FROM products WHERE {range} ORDER BY class, formula, form",
                row => (Class: row.GetInt32(0), Formula: row.GetInt32(1), Product: new CatalogueProduct(row.GetInt32(2), Vector(row, 3))))
            .GroupBy(entry => (entry.Class, entry.Formula), entry => entry.Product)
            .ToLookup(formula => formula.Key.Class, formula => (IReadOnlyList<CatalogueProduct>)[.. formula]);

        // A formula without products, that of the zero map, has no rows of its own.
        return classes.ConvertAll(item => item with
        {
            Forms = [.. forms[item.Id]],
            Formulae = forms.Contains(item.Id) ? [.. formulae[item.Id]] : [[]],
        });
    }

    private List<TRow> Query<TRow>(string statement, Func<SqliteDataReader, TRow> read)
    {
        try
        {
            using SqliteCommand command = _connection.CreateCommand();
            command.CommandText = statement;
            using SqliteDataReader row = command.ExecuteReader();
            List<TRow> rows = [];
            while (row.Read())
            {
                rows.Add(read(row));
            }

            return rows;
        }
        catch (Exception exception) when (exception is SqliteException or FormatException or InvalidOperationException or OverflowException)
        {
            throw new ArtifactException($"{_path}: the catalogue is damaged: {exception.Message}", exception);
        }
    }
}
