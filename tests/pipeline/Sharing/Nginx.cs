using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Bilrank.Pipeline.Tests.Support;

namespace Bilrank.Pipeline.Tests.Sharing;

/// <summary>A real nginx on loopback, set up as the manual says. Anything under /private asks for <see cref="Token"/>.</summary>
public sealed class Nginx : IAsyncLifetime
{
    public const string Token = "s3cr3t-t0ken";

    private Process _server;

    public string Folder { get; } = Directory.CreateTempSubdirectory("bilrank-nginx-").FullName;

    public string Url { get; private set; }

    public void SkipIfAbsent() => Skip.If(_server is null, "nginx is not installed");

    public async Task InitializeAsync()
    {
        if (Processes.Find("nginx") is not { } program)
        {
            return;
        }

        string address;
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            address = probe.LocalEndpoint.ToString();
        }

        Url = $"http://{address}";
        await File.WriteAllTextAsync(Path.Join(Folder, "nginx.conf"), $$"""
            daemon off; master_process off; pid pid; events {}
            http {
              access_log off;
              client_body_temp_path body; proxy_temp_path body; fastcgi_temp_path body; uwsgi_temp_path body; scgi_temp_path body;
              server {
                listen {{address}};
                root data; dav_methods PUT; create_full_put_path on; client_max_body_size 0;
                location /private/ { if ($http_authorization != "Bearer {{Token}}") { return 401; } }
                location /closed/ { dav_methods off; }
              }
            }
            """);
        _server = Processes.Start(Folder, [program, "-p", Folder, "-c", "nginx.conf", "-e", "error.log"]);
        await Processes.UntilAsync(() => File.Exists(Path.Join(Folder, "pid")) || _server.HasExited, "nginx");
        Assert.False(_server.HasExited, _server.HasExited ? await _server.StandardError.ReadToEndAsync() : null);
    }

    public async Task DisposeAsync()
    {
        _server?.Kill();
        await (_server?.EndAsync() ?? Task.CompletedTask);
        Directory.Delete(Folder, recursive: true);
    }
}
