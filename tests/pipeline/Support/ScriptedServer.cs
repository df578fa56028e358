using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Bilrank.Pipeline.Tests.Support;

/// <summary>A request, with the number of times that its method and path have been seen, this time included.</summary>
internal sealed record Request(string Method, string Path, Dictionary<string, string> Headers, int Attempt);

/// <summary>An answer. After <see cref="CutAfter"/> bytes of it the connection is reset, or with <see cref="Hangs"/> left open.</summary>
internal sealed record Reply(int Status, byte[] Body = null, string Header = null)
{
    public int? CutAfter { get; init; }

    public bool Hangs { get; init; }

    public bool HasLength { get; init; } = true;
}

/// <summary>An HTTP cache in memory, on loopback, that can be told to misbehave.</summary>
internal sealed class ScriptedServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stopping = new();
    private readonly ConcurrentDictionary<string, int> _attempts = new();

    public ScriptedServer()
    {
        _listener.Start();
        Url = $"http://{_listener.LocalEndpoint}";
        _ = AcceptAsync(_stopping.Token);
    }

    public string Url { get; }

    public ConcurrentDictionary<string, byte[]> Files { get; } = new();

    public ConcurrentQueue<Request> Requests { get; } = new();

    /// <summary>Gets the proper reply, and gives the one to send. An upload is kept only if the reply is left as it is.</summary>
    public Func<Request, Reply, Reply> Meddle { get; set; } = (_, reply) => reply;

    public void Dispose()
    {
        _stopping.Cancel();
        _listener.Dispose();
        _stopping.Dispose();
    }

    private async Task AcceptAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync(stopping), stopping);
        }
    }

    private async Task ServeAsync(TcpClient client, CancellationToken stopping)
    {
        using (client)
        {
            using var reader = new StreamReader(client.GetStream(), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
            var (request, body) = await ReadAsync(reader, stopping);
            Requests.Enqueue(request);
            var proper = request.Method == "PUT" ? new Reply(201)
                : Files.TryGetValue(request.Path, out byte[] file) ? new(200, file)
                : new(404);
            var reply = Meddle(request, proper);
            if (request.Method == "PUT" && reply == proper)
            {
                Files[request.Path] = body;
            }

            string[] head =
                [$"HTTP/1.1 {reply.Status} X", reply.HasLength ? $"Content-Length: {reply.Body?.Length ?? 0}" : null, reply.Header];
            byte[] bytes =
            [
                .. Encoding.Latin1.GetBytes(string.Join("\r\n", head.OfType<string>()) + "\r\nConnection: close\r\n\r\n"),
                .. request.Method == "HEAD" ? [] : reply.Body ?? [],
            ];
            await client.GetStream().WriteAsync(bytes.AsMemory(0, Math.Min(reply.CutAfter ?? bytes.Length, bytes.Length)), stopping);
            await Task.Delay(reply.Hangs ? Timeout.Infinite : 0, stopping);
            if (reply.CutAfter is not null)
            {
                client.Client.Close(timeout: 0);
            }
        }
    }

    private async Task<(Request Request, byte[] Body)> ReadAsync(StreamReader reader, CancellationToken stopping)
    {
        string[] start = (await reader.ReadLineAsync(stopping)).Split(' ');
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while ((await reader.ReadLineAsync(stopping)).Split(": ", 2) is [var name, var value])
        {
            headers[name] = value;
        }

        char[] body = new char[start[0] == "PUT" ? int.Parse(headers["Content-Length"], CultureInfo.InvariantCulture) : 0];
        if (body.Length > 0)
        {
            await reader.ReadBlockAsync(body, stopping);
        }

        int attempt = _attempts.AddOrUpdate(start[0] + start[1], 1, (_, count) => count + 1);
        return (new Request(start[0], start[1], headers, attempt), Encoding.Latin1.GetBytes(body));
    }
}
