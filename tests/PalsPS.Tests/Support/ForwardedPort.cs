using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace PalsPS.Tests;

/// <summary>Leads another port of this machine to a test's own server, as ssh -L does. The line can be cut.</summary>
internal sealed class ForwardedPort : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> _clients = [];

    public ForwardedPort(Uri server, string host)
    {
        _listener.Start();
        Address = new UriBuilder(server) { Host = host, Port = ((IPEndPoint)_listener.LocalEndpoint).Port }.Uri;
        _ = Forward(server.Port);
    }

    public Uri Address { get; }

    public bool IsCut
    {
        get;
        set
        {
            field = value;
            while (value && _clients.TryTake(out TcpClient client))
                client.Dispose();
        }
    }

    public void Dispose()
    {
        IsCut = true;
        _listener.Dispose();
    }

    private static async Task Copy(TcpClient from, TcpClient to)
    {
        using (to)
            await from.GetStream().CopyToAsync(to.GetStream());
    }

    private async Task Forward(int port)
    {
        while (true)
        {
            TcpClient near = await _listener.AcceptTcpClientAsync();
            if (IsCut)
            {
                near.Dispose();
                continue;
            }

            var far = new TcpClient("127.0.0.1", port);
            _clients.Add(near);
            _ = Copy(near, far);
            _ = Copy(far, near);
        }
    }
}
