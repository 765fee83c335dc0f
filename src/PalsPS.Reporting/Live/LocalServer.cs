using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace PalsPS.Reporting.Live;

/// <param name="Name">The part of the path after the key.</param>
/// <param name="Body">Null for a GET.</param>
internal sealed record Request(string Name, System.Collections.Specialized.NameValueCollection Query, byte[]? Body);

internal sealed record Response(
    byte[] Content,
    string Type = "application/json",
    HttpStatusCode Status = HttpStatusCode.OK
)
{
    /// <summary>Runs once the response has gone out.</summary>
    public Action? Afterwards { get; init; }

    public static Response Refused(HttpStatusCode status, string reason) =>
        new(Encoding.UTF8.GetBytes(reason), "text/plain", status);
}

/// <summary>
/// A web server for one user of this machine. The runtime's listener binds an address in its prefix to that address
/// alone, and Windows 10 and later let any user listen on 127.0.0.1. Other users of the machine lack the key, and other
/// sites in the browser are refused by their origin and by their host name.
/// </summary>
internal sealed class LocalServer : IAsyncDisposable
{
    /// <summary>In bytes. An edit takes a hundred.</summary>
    public const int LargestRequest = 16 * 1024;

    private const int KeyBytes = 16;

    /// <summary>Another program may take a port between our finding it free and our using it.</summary>
    private const int Attempts = 5;

    /// <summary>The page loads nothing but our own files. </summary>
    private const string Policy =
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self'; "
        + "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly HttpListener _listener;
    private readonly byte[] _root;
    private readonly Func<Request, CancellationToken, Task<Response>> _answer;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _serving;

    /// <param name="port">Null for any free one.</param>
    public LocalServer(int? port, Func<Request, CancellationToken, Task<Response>> answer)
    {
        (_listener, string host) = Listening(port);
        string root = $"/{Convert.ToHexStringLower(RandomNumberGenerator.GetBytes(KeyBytes))}/";
        _root = Encoding.UTF8.GetBytes(root);
        Address = new Uri($"http://{host}{root}");
        _answer = answer;
        _serving = Task.Run(Serve);
    }

    public Uri Address { get; }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        _listener.Close();
        await _serving;
        _stop.Dispose();
    }

    private static (HttpListener, string) Listening(int? port)
    {
        for (int attempt = 1; ; attempt++)
        {
            var listener = new HttpListener();
            try
            {
                int free = FreePort(port ?? 0);
                string host = Invariant($"127.0.0.1:{free}");
                listener.Prefixes.Add($"http://{host}/");

                // Windows serves every name at that address. Elsewhere the listener needs each name by itself.
                if (!OperatingSystem.IsWindows())
                    listener.Prefixes.Add(Invariant($"http://localhost:{free}/"));
                listener.Start();
                return (listener, host);
            }
            catch (Exception e) when (e is HttpListenerException or SocketException)
            {
                listener.Abort();
                if (port is null && attempt < Attempts)
                    continue;
                throw PalsException.BadConfig(
                    "-Port",
                    $"the page cannot be served on {(port is null ? "any port" : $"port {port}")} ({e.Message}). "
                        + (port is null ? "Check the firewall." : "Give another, or leave -Port out to get a free one.")
                );
            }
        }
    }

    /// <summary>Windows would let two listeners share a port, so a plain socket tries it first.</summary>
    private static int FreePort(int wanted)
    {
        using var probe = new TcpListener(IPAddress.Loopback, wanted);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>What a closed listener, or a browser that went away, makes a call throw.</summary>
    private static bool IsGone(Exception e) =>
        e is HttpListenerException or IOException or InvalidOperationException or OperationCanceledException;

    private async Task Serve()
    {
        List<Task> answers = [];
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                HttpListenerContext context = await _listener.GetContextAsync().WaitAsync(_stop.Token);
                answers.RemoveAll(answer => answer.IsCompleted);
                answers.Add(Task.Run(() => Answer(context)));
            }
            catch (Exception e) when (IsGone(e))
            {
                // The loop ends if that came from our own stop.
            }
        }

        await Task.WhenAll(answers);
    }

    private async Task Answer(HttpListenerContext context)
    {
        HttpListenerResponse output = context.Response;
        Response? response = null;
        try
        {
            response = await Checked(context.Request);
            output.StatusCode = (int)response.Status;
            output.KeepAlive = response.Status == HttpStatusCode.OK;
            output.ContentType = $"{response.Type}; charset=utf-8";
            output.Headers["Content-Security-Policy"] = Policy;
            output.Headers["X-Content-Type-Options"] = "nosniff";
            output.Headers["Referrer-Policy"] = "same-origin";
            output.Headers["Cache-Control"] = "no-store";
            output.ContentLength64 = response.Content.Length;
            await output.OutputStream.WriteAsync(response.Content, _stop.Token);
            output.Close();
        }
        catch (Exception e) when (IsGone(e))
        {
            output.Abort();
        }

        response?.Afterwards?.Invoke();
    }

    private async Task<Response> Checked(HttpListenerRequest request)
    {
        // A forwarded port has another number, so any will do, as long as the page asks the one that it came from.
        string host = request.Headers["Host"] ?? "";
        bool isOurs =
            IPAddress.IsLoopback(request.RemoteEndPoint.Address)
            && host.Split(':')[0] is "127.0.0.1" or "localhost"
            && (request.Headers["Origin"] ?? $"http://{host}") == $"http://{host}";
        if (!isOurs)
            return Response.Refused(
                HttpStatusCode.Forbidden,
                "This page serves only itself, at 127.0.0.1 or localhost."
            );

        byte[] path = Encoding.UTF8.GetBytes(request.Url!.AbsolutePath);
        if (path.Length < _root.Length || !CryptographicOperations.FixedTimeEquals(path.AsSpan(0, _root.Length), _root))
            return Response.Refused(HttpStatusCode.Forbidden, "Use the whole address that Show-PalsFit gave.");

        byte[]? body = null;
        if (request.HttpMethod == "POST" && (body = await Body(request)) is null)
            return Response.Refused(HttpStatusCode.RequestEntityTooLarge, "This request is too large.");
        return await _answer(
            new Request(request.Url.AbsolutePath[_root.Length..], request.QueryString, body),
            _stop.Token
        );
    }

    /// <summary>Null if it is too large. A body need not state its length, so reading stops at the limit too.</summary>
    private async Task<byte[]?> Body(HttpListenerRequest request)
    {
        if (request.ContentLength64 > LargestRequest)
            return null;
        byte[] buffer = new byte[LargestRequest + 1];
        int length = await request.InputStream.ReadAtLeastAsync(
            buffer,
            buffer.Length,
            throwOnEndOfStream: false,
            _stop.Token
        );
        return length > LargestRequest ? null : buffer[..length];
    }
}
