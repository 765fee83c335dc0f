using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using PalsPS.Reporting.Live;
using PalsPS.Steering;

namespace PalsPS.Tests;

/// <summary>
/// What the live page's server refuses, and how it ends. Every request goes to a server of the test's own.
/// </summary>
public class ServerTests
{
    private const string Given = "sample.tau = 0.2, 1.1|resolution.fwhm = 0.25";
    private const string Fix = """{"kind": "fix", "name": "Tau1", "value": "0.2"}""";

    [Theory]
    [InlineData("GET {key}", "", 200)]
    [InlineData("GET {key}live.js", "Origin: http://{host}", 200)]
    [InlineData("GET /", "", 403)]
    [InlineData("GET /view", "", 403)]
    [InlineData("GET /00000000000000000000000000000000/view", "", 403)]
    [InlineData("GET {key}../view", "", 403)]
    [InlineData("GET {key}series.html", "", 404)]
    [InlineData("GET {key}view", "Origin: http://other.example", 403)]
    [InlineData("POST {key}edit", "Origin: null", 403)]
    [InlineData("POST {key}edit", "Origin: http://127.0.0.1:1", 403)]
    [InlineData("POST /edit", "", 403)]
    public async Task Only_the_page_itself_is_served(string request, string header, int status)
    {
        await using LivePage page = Steered.Served(1, Given);
        Assert.Equal(status, await Status(page, request, header, request.StartsWith('P') ? Fix : ""));
        Assert.False((bool)(await Ask(page, "view"))["canUndo"]);
    }

    [Theory]
    [InlineData("other.example")]
    [InlineData("localhost.example")]
    public async Task Another_host_name_is_refused(string name)
    {
        await using LivePage page = Steered.Served(1, Given);
        Assert.InRange(await Status(page, "GET {key}view", "", "", host: $"{name}:{page.Address.Port}"), 400, 404);
    }

    [Theory]
    [InlineData(false, 0, 200)]
    [InlineData(false, 1, 413)]
    [InlineData(true, 1, 413)]
    public async Task A_request_has_a_limit_whether_or_not_it_states_its_size(bool isChunked, int over, int status)
    {
        await using LivePage page = Steered.Served(1, Given);
        string body = Fix.PadRight(LocalServer.LargestRequest + over);
        body = isChunked ? $"{body.Length:x}\r\n{body}\r\n0\r\n\r\n" : body;
        Assert.Equal(status, await Status(page, "POST {key}edit", isChunked ? "Transfer-Encoding: chunked" : "", body));
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("""{"name": "Tau1"}""")]
    [InlineData("""{"kind": "fix", "name": null}""")]
    public async Task A_request_that_is_no_edit_is_refused(string body)
    {
        await using LivePage page = Steered.Served(1, Given);
        Assert.Equal(400, await Status(page, "POST {key}edit", "", body));
    }

    [Fact]
    public async Task It_listens_on_loopback_alone_and_a_taken_port_is_refused_with_the_remedy()
    {
        await using LivePage page = Steered.Served(1, Given);
        IPEndPoint[] listeners = System
            .Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties()
            .GetActiveTcpListeners();
        Assert.Equal(
            [IPAddress.Loopback],
            listeners.Where(one => one.Port == page.Address.Port).Select(one => one.Address)
        );
        Like(
            "-Port: the page cannot be served on port*leave -Port out*",
            Refusal(() => Steered.Served(1, Given, page.Address.Port))
        );
    }

    [Fact]
    public async Task Fits_are_accepted_only_as_the_user_has_seen_them()
    {
        await using LivePage page = Steered.Served(1, Given);
        int before = (int)(await Ask(page, "view"))["version"];
        JsonNode view = await Ask(page, "edit", Fix);
        Assert.False((bool)await Ask(page, "accept", $"{view["version"]}"));
        Assert.False((bool)await Ask(page, "accept", $"{before}"));
        while (!(bool)view["isCurrent"])
            view = await Ask(page, "view");
        Assert.False(page.Ending.IsCompleted);
        Assert.True((bool)await Ask(page, "accept", $"{view["version"]}"));
        Assert.Equal(0.2, (await page.Ending).FitAt(0).Find("Tau1").Value);
    }

    private static async Task<JsonNode> Ask(LivePage page, string name, string body = null)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var address = new Uri(page.Address, name);
        HttpResponseMessage response = body is null
            ? await client.GetAsync(address)
            : await client.PostAsync(address, new StringContent(body));
        return JsonNode.Parse(await response.Content.ReadAsStringAsync());
    }

    /// <summary>The request is written out by hand, since a client would mend it.</summary>
    private static async Task<int> Status(LivePage page, string request, string header, string body, string host = null)
    {
        string length = header.StartsWith("Transfer", StringComparison.Ordinal) ? "" : $"Content-Length: {body.Length}";
        string[] lines = [$"{request} HTTP/1.1", $"Host: {host ?? "{host}"}", header, length];
        string head = string.Join("\r\n", lines.Where(line => line.Length > 0));
        head = head.Replace("{key}", page.Address.AbsolutePath).Replace("{host}", page.Address.Authority);

        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, page.Address.Port);
        await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes($"{head}\r\n\r\n{body}"));
        string status = await new StreamReader(client.GetStream()).ReadLineAsync();
        return int.Parse(status.Split(' ')[1], System.Globalization.CultureInfo.InvariantCulture);
    }
}
