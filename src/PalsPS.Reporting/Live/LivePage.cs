using System.Net;
using System.Text;
using System.Text.Json;
using PalsPS.Reporting.Pages;
using PalsPS.Steering;

namespace PalsPS.Reporting.Live;

/// <summary>What the user added to each spectrum, and where the spectra can be read again.</summary>
/// <param name="Files">For each spectrum, a file that gives just that spectrum. Null if there is none.</param>
internal sealed record LiveInput(IReadOnlyDictionary<string, object?>[] Properties, string?[] Files);

/// <summary>
/// The page of Show-PalsFit: it answers the browser's requests from a session, until the user ends it.
/// </summary>
internal sealed class LivePage : IAsyncDisposable
{
    // A page asks for news without pause. It gets an answer after this long at the latest, and sooner during a fit.
    private static readonly TimeSpan IdleWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BusyWait = TimeSpan.FromMilliseconds(200);

    /// <summary>A page that has gone may be reloading. Unless one calls within this time, it was closed.</summary>
    private static readonly TimeSpan TimeToReload = TimeSpan.FromSeconds(4);

    /// <summary>An open page asks again within this time.</summary>
    private static readonly TimeSpan TimeToTell = TimeSpan.FromMilliseconds(100);

    private readonly Session _session;
    private readonly LiveInput _input;
    private readonly LiveSeries _series;
    private readonly LocalServer _server;
    private readonly TaskCompletionSource<FittedDraft?> _ending = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly TaskCompletionSource _stopping = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _told = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Timer _closing;

    /// <summary>
    /// Each loading of the page has its own id. A late request of one that has gone keeps nothing open.
    /// </summary>
    private string? _gone;

    public LivePage(FittedDraft first, LiveInput input, int threads, int? port)
    {
        _session = new Session(first, threads);
        _input = input;
        _series = new LiveSeries(input);
        _closing = new Timer(_ => WhenClosed());
        _server = new LocalServer(port, Answer);
    }

    public Uri Address => _server.Address;

    /// <summary>The accepted fits. Null if the user has cancelled, or closed a page without any edits.</summary>
    public Task<FittedDraft?> Ending => _ending.Task;

    /// <summary>True while a page with edits is closed. The session then waits for it to be opened again.</summary>
    public bool IsAway { get; private set; }

    public async ValueTask DisposeAsync()
    {
        // A page that is waiting for news is told that there will be none.
        _stopping.TrySetResult();
        await _told.Task.WaitAsync(TimeToTell).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _server.DisposeAsync();
        await _session.DisposeAsync();
        await _closing.DisposeAsync();
    }

    private static Response Text(string text, string type) => new(Encoding.UTF8.GetBytes(text), type);

    private static Response Data(object data) => new(Page.Json(data));

    private static T Read<T>(Request request) =>
        JsonSerializer.Deserialize<T>(request.Body, Strict) ?? throw new JsonException("It holds null.");

    private static JsonSerializerOptions Strict { get; } =
        new(JsonSerializerOptions.Web)
        {
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
        };

    private void WhenClosed()
    {
        IsAway = _session.Now is { CanUndo: true } or { CanRedo: true };
        if (!IsAway)
            _ending.TrySetResult(null);
    }

    private async Task<Response> Answer(Request request, CancellationToken stop)
    {
        if (request.Query["page"] != _gone || request.Name is "")
        {
            _closing.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            IsAway = false;
        }

        try
        {
            return request.Body is null ? await Get(request, stop) : Post(request);
        }
        catch (JsonException)
        {
            return Response.Refused(HttpStatusCode.BadRequest, "This is no request of the page. Reload it.");
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            PalsException fault = e as PalsException ?? PalsException.Internal("the page", e);
            return Response.Refused(HttpStatusCode.InternalServerError, fault.Message);
        }
    }

    private async Task<Response> Get(Request request, CancellationToken stop) =>
        request.Name switch
        {
            "" => Text(Page.Resource("live.html")!, "text/html"),
            "page.css" or "live.css" => Text(Page.Resource(request.Name)!, "text/css"),
            "live.js" => Text(Page.Joined("live.js", []), "text/javascript"),
            "view" => await News(request.Query["after"], stop),
            "overview" => Data(_series.Overview(_session.Now.Last)),
            "recipe" => RecipeOf(_session.Now.Draft),
            _ => Response.Refused(HttpStatusCode.NotFound, "There is no such page."),
        };

    private Response RecipeOf(Draft draft) => Data(new { draft.Ini, Command = Recipe.Command(draft, _input.Files) });

    private Response Post(Request request)
    {
        switch (request.Name)
        {
            case "edit":
                _session.Apply(Read<Edit>(request));
                return View();
            case "trend":
                return Data(_series.Trend(_session.Now.Last, Read<TrendChoice>(request)));
            case "accept":
                return Accept(Read<int>(request));
            case "cancel":
                return Data(true) with { Afterwards = () => _ending.TrySetResult(null) };
            case "leave":
                _gone = request.Query["page"];
                _closing.Change(TimeToReload, Timeout.InfiniteTimeSpan);
                return Data(true);
            default:
                return Response.Refused(HttpStatusCode.NotFound, "There is no such request.");
        }
    }

    /// <summary>Only finished fits are accepted, and only those that the user has seen.</summary>
    private Response Accept(int seen)
    {
        Snapshot now = _session.Now;
        return now.IsCurrent && now.Version == seen
            ? Data(true) with
            {
                Afterwards = () => _ending.TrySetResult(now.Last),
            }
            : Data(false);
    }

    private async Task<Response> News(string? after, CancellationToken stop)
    {
        int seen = int.TryParse(after, out int version) ? version : 0;
        TimeSpan wait = _session.Now.IsCurrent ? IdleWait : BusyWait;
        Task news = Task.WhenAny(_session.ChangeFrom(seen), _stopping.Task);
        await news.WaitAsync(wait, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_stopping.Task.IsCompleted)
            return Data(new { HasEnded = true }) with { Afterwards = () => _told.TrySetResult() };
        stop.ThrowIfCancellationRequested();

        // The page that made an edit gets its view as the answer to that, and so only a short note goes out here.
        Snapshot now = _session.Now;
        return seen == 0 ? View() : Data(new { now.Version, now.Progress });
    }

    private Response View()
    {
        Snapshot now = _session.Now;
        return Data(new LiveView(now).State(_series.NumberOf(now.Last)));
    }
}
