using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using Polly;
using Polly.Retry;

namespace Bilrank.Artifacts.Remotes;

/// <summary>Requests to one server, with retries, a limit on silence, and a token that goes to that server alone.</summary>
/// <remarks>No message repeats what the server sent, since a server can send the token back.</remarks>
internal sealed class HttpChannel : IDisposable
{
    public const int Retries = 4;

    private const int MostRedirects = 5;

    /// <summary>A server may flush or hash an upload before it answers, so it gets this many time-outs.</summary>
    private const int UploadPatience = 6;

    /// <summary>A body of this size waits for the server's consent, so that a refusal does not look like a dropped connection.</summary>
    private const long LargeBody = 1 << 20;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    private readonly Uri _root;
    private readonly string? _token;
    private readonly TimeSpan _timeout;
    private readonly HttpClient _client;
    private readonly ResiliencePipeline _retry;

    public HttpChannel(RemoteOptions options, string? token)
    {
        _root = new Uri(options.Location.TrimEnd('/') + "/");
        _token = string.IsNullOrWhiteSpace(token) ? null : token.Trim();
        if (_token?.AsSpan().ContainsAnyExceptInRange('!', '~') == true)
        {
            throw new RemoteException($"{RemoteOptions.TokenVariable} must be one word of printable ASCII");
        }

        _timeout = options.Timeout;
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = !_root.IsLoopback };
        _client = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        _retry = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = Retries,
            Delay = options.Backoff,
            MaxDelay = LongestPause,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = new PredicateBuilder().Handle<TransientException>(),
            DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as TransientException)?.Pause),
        }).Build();
    }

    /// <summary>Takes a successful response. It calls <paramref name="moved"/> whenever bytes arrive, and may be called again.</summary>
    public delegate Task<bool> Receiver(HttpResponseMessage response, Action moved, CancellationToken cancellation);

    public string Name => _root.AbsoluteUri.TrimEnd('/');

    /// <summary>What the receiver gives, or false if the server has no such file.</summary>
    /// <exception cref="RemoteException">The server refuses, or the last attempt failed.</exception>
    public async Task<bool> SendAsync(
        HttpMethod method, string path, Func<Action, HttpContent>? body, Receiver receive, CancellationToken cancellation)
    {
        try
        {
            return await _retry.ExecuteAsync(async token => await AttemptAsync(method, path, body, receive, token), cancellation);
        }
        catch (TransientException error)
        {
            throw new RemoteException($"{Name}: {error.Message}, after {Retries + 1} attempts");
        }
    }

    public void Dispose() => _client.Dispose();

    private static string Describe(HttpResponseMessage response) => $"HTTP {(int)response.StatusCode} {response.StatusCode}";

    private static TimeSpan? AskedPause(HttpResponseMessage response) =>
        (response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - DateTimeOffset.UtcNow) is { Ticks: > 0 } pause
            ? pause < LongestPause ? pause : LongestPause
            : null;

    private async Task<bool> AttemptAsync(
        HttpMethod method, string path, Func<Action, HttpContent>? body, Receiver receive, CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void Received() => silence.CancelAfter(_timeout);
        void Sent() => silence.CancelAfter(TimeSpan.FromTicks(Math.Min(UploadPatience * _timeout.Ticks, TimeSpan.TicksPerDay)));
        try
        {
            Received();
            using var response = await FollowAsync(method, new Uri(_root, path), () => body?.Invoke(Sent), silence.Token);
            return Accepts(response, method, path) && await receive(response, Received, silence.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TransientException($"no answer for {_timeout.TotalSeconds:0.###} s");
        }
        catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.SecureConnectionError
            && error.InnerException is not IOException)
        {
            throw new RemoteException($"{Name}: no secure connection: {error.GetBaseException().Message}");
        }
        catch (Exception error) when (error is HttpRequestException or HttpIOException or IOException { InnerException: SocketException })
        {
            throw new TransientException(
                error.GetBaseException() is SocketException socket ? socket.Message : "the answer broke off or was malformed");
        }
    }

    private async Task<HttpResponseMessage> FollowAsync(
        HttpMethod method, Uri address, Func<HttpContent?> body, CancellationToken cancellation)
    {
        for (int hops = 0; hops <= MostRedirects; hops++)
        {
            using var request = new HttpRequestMessage(method, address) { Content = body() };
            request.Headers.ExpectContinue = request.Content?.Headers.ContentLength >= LargeBody;
            if (_token is not null && (address.Scheme, address.IdnHost, address.Port) == (_root.Scheme, _root.IdnHost, _root.Port))
            {
                request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", _token);
            }

            var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if ((int)response.StatusCode is not (301 or 302 or 303 or 307 or 308) || response.Headers.Location is not { } location)
            {
                return response;
            }

            response.Dispose();
            address = Uri.TryCreate(address, location, out var next) && (next.Scheme == Uri.UriSchemeHttps || next.Scheme == address.Scheme)
                ? next
                : throw new RemoteException($"{Name}: it redirects to an address that is malformed or less secure");
        }

        throw new RemoteException($"{Name}: it redirects more than {MostRedirects} times");
    }

    private bool Accepts(HttpResponseMessage response, HttpMethod method, string path) => (int)response.StatusCode switch
    {
        >= 200 and < 300 => true,
        404 or 410 when method != HttpMethod.Put => false,
        408 or 429 or >= 500 => throw new TransientException(Describe(response)) { Pause = AskedPause(response) },
        _ => throw new RemoteException($"{Name}: {method} {path}: {Describe(response)}{Advice(response.StatusCode, method, path)}"),
    };

    private string Advice(HttpStatusCode status, HttpMethod method, string path) => status switch
    {
        HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
            _token is null ? $"; put a token in {RemoteOptions.TokenVariable}" : $"; check {RemoteOptions.TokenVariable}",
        HttpStatusCode.BadRequest when method == HttpMethod.Put && path.StartsWith("ac/", StringComparison.Ordinal) =>
            "; bazel-remote needs --disable_http_ac_validation",
        HttpStatusCode.MethodNotAllowed or HttpStatusCode.RequestEntityTooLarge => "; the server must allow PUT, of any size",
        _ => "",
    };

    private sealed class TransientException(string message) : Exception(message)
    {
        /// <summary>The wait that the server asked for.</summary>
        public TimeSpan? Pause { get; init; }
    }
}
