using System.Collections;
using System.Reflection;
using System.Text.Json;
using PalsPS.Binding;
using PalsPS.Common;

namespace PalsPS.Commands;

/// <summary>What all cmdlets share: stopping, errors and paths.</summary>
public abstract class PalsCmdlet : PSCmdlet, IDisposable
{
    /// <summary>In ms. Shorter work shows no progress, whose drawing would slow it down.</summary>
    private const int ProgressInterval = 500;

    /// <summary>The parameters without -LiteralPath.</summary>
    private protected const string UsualSet = "Path";

    private readonly CancellationTokenSource _stop = new();
    private long _nextProgress = Environment.TickCount64 + ProgressInterval;
    private ProgressRecord? _progress;

    private protected PalsCmdlet() => Stop = _stop.Token;

    private protected CancellationToken Stop { get; }

    /// <summary>Enough waiting work that one slow item does not leave the other cores idle.</summary>
    private int QueueDepth => 8 * Threads;

    private protected virtual int Threads => Environment.ProcessorCount;

    private protected TaskFactory Workers =>
        field ??= new TaskFactory(
            Stop,
            TaskCreationOptions.DenyChildAttach,
            TaskContinuationOptions.None,
            new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Threads).ConcurrentScheduler
        );

    private protected FolderReports Folders =>
        field ??= new FolderReports(Workers, NewQueue("Writing run folders"), WriteWarning, fault =>
            WriteError(Record(fault, null))
        );

    private InOrder Queue => field ??= NewQueue(MyInvocation.MyCommand.Name);

    /// <summary>
    /// Also ends background work when a later command, such as Select-Object -First, ends the pipeline.
    /// </summary>
    public void Dispose()
    {
        _stop.Cancel();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => _stop.Cancel();

    protected override void EndProcessing() => FinishWork();

    /// <summary>Hands on all that is still on its way, and takes the progress bar off the screen.</summary>
    private protected void FinishWork()
    {
        Try(null, Queue.Finish);
        Try(null, Folders.Finish);
        if (_progress is null)
            return;
        WriteProgress(new ProgressRecord(0, _progress.Activity, "Done") { RecordType = ProgressRecordType.Completed });
    }

    /// <summary>
    /// Starts work on another thread. Its result, or its fault, is handed on in the order of the input.
    /// </summary>
    private protected void InTurn<T>(string label, Func<T> work, Action<T> then)
    {
        Task<T> task = Workers.StartNew(work);
        Queue.Add(label, task, () => Try(label, () => then(task.GetAwaiter().GetResult())));
    }

    /// <summary>Shows how far the work is, once it has taken a moment.</summary>
    private protected void ShowProgress(string activity, string status, int percent = -1)
    {
        if (Environment.TickCount64 < _nextProgress)
            return;
        _progress = new ProgressRecord(0, activity, status) { PercentComplete = percent };
        WriteProgress(_progress);
        _nextProgress = Environment.TickCount64 + ProgressInterval;
    }

    /// <summary>A fault in one input: it is reported, and the command goes on.</summary>
    private protected void Try(object? target, Action action)
    {
        try
        {
            action();
        }
        catch (PalsException e)
        {
            WriteError(Record(e, target));
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
    }

    /// <summary>A fault in what all inputs depend on: it ends the command.</summary>
    private protected T Require<T>(Func<T> produce)
    {
        try
        {
            return produce();
        }
        catch (PalsException e)
        {
            ThrowTerminatingError(Record(e, null));
            throw;
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
    }

    private protected void Require(Action action) =>
        Require(() =>
        {
            action();
            return true;
        });

    /// <summary>Waits for work on another thread, and shows its progress once it has taken a moment.</summary>
    private protected T Await<T>(Func<T> work, string activity, Func<double>? done = null)
    {
        Task<T> task = Task.Factory.StartNew(work, Stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([task], ProgressInterval / 2, Stop) < 0)
        {
            int percent = done is null ? -1 : (int)(100 * done());
            ShowProgress(activity, done is null ? "Working" : Invariant($"{percent}%"), percent);
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>A path from PowerShell's location, taken literally.</summary>
    private protected string FullPath(string path)
    {
        try
        {
            string full = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            if (provider.Name == "FileSystem")
                return full;
            throw PalsException.BadFile(path, "this is not a path in the file system. Give the path of a file.");
        }
        catch (SessionStateException e)
        {
            throw PalsException.BadFile(path, $"{e.Message} Check the path.", e);
        }
    }

    /// <summary>A folder that cannot be written ends the command before any work is done.</summary>
    private protected string WritableFolder(string path) =>
        Require(() =>
        {
            string folder = FullPath(path);
            OutputFile.RequireWritable(folder);
            return folder;
        });

    /// <summary>
    /// The files that an input names. Spectra have [ in their names, so neither a name that exists as typed nor
    /// that of a listed file is ever a wildcard.
    /// </summary>
    private protected IReadOnlyList<string> Files(object? input)
    {
        if (Portable.Unwrap(input) is FileSystemInfo file)
            return [file.FullName];
        if (PathIn(input) is not { Length: > 0 } path)
        {
            throw PalsException.BadFile(
                Lines.Quote(input?.ToString()),
                "this is neither a path nor an object that this command takes. Pass files, as Get-ChildItem gives them."
            );
        }

        string literal = FullPath(path);
        bool isOfFile = PSObject.AsPSObject(input).Properties["FullName"] is not null;
        if (isOfFile || Path.Exists(literal) || !WildcardPattern.ContainsWildcardCharacters(path))
            return [literal];
        try
        {
            return GetResolvedProviderPathFromPSPath(path, out _) is { Count: > 0 } matches ? matches : [literal];
        }
        catch (RuntimeException e) when (e is SessionStateException or WildcardPatternException)
        {
            return [literal];
        }
    }

    private protected string OneFile(object input, string parameter, string remedy = "Name one.") =>
        Files(input) is [string path]
            ? path
            : throw PalsException.BadConfig(parameter, $"the wildcard matches several files. {remedy}");

    /// <summary>The values of -LiteralPath, with each path as a file, so that none is taken for a wildcard.</summary>
    private protected object[]? Literally(object[]? inputs)
    {
        object Literal(object input) =>
            Portable.Unwrap(input) is string { Length: > 0 } path ? new FileInfo(Require(() => FullPath(path))) : input;

        return inputs is null ? null : Array.ConvertAll(inputs, Literal);
    }

    /// <summary>This command with its own parameters as they were given, but without its input.</summary>
    private protected PalsCommand Recorded()
    {
        static object? Plain(object? value) =>
            Portable.Unwrap(value) switch
            {
                SwitchParameter flag => flag.IsPresent,
                IDictionary table => table.Keys.Cast<object>().ToDictionary(key => $"{key}", key => Plain(table[key])),
                IList list => list.Cast<object?>().Select(Plain).ToArray(),
                double number when !double.IsFinite(number) => Numbers.Exact(number),
                var other => Results.Plain(other),
            };
        bool IsOwn(string name) => GetType().GetProperty(name) is { } property && !IsPiped(property);
        static bool IsPiped(PropertyInfo property) =>
            property.GetCustomAttributes<ParameterAttribute>().Any(parameter => parameter.ValueFromPipeline);

        var given = MyInvocation
            .BoundParameters.Where(one => IsOwn(one.Key))
            .ToDictionary(one => one.Key, one => Plain(one.Value));
        return new PalsCommand(MyInvocation.MyCommand.Name)
        {
            Given = JsonSerializer.SerializeToElement(given),
            Version = PalsCommand.ThisVersion,
        };
    }

    private protected void WriteWarnings(string? name, IEnumerable<PalsWarning> warnings)
    {
        foreach (PalsWarning warning in warnings)
            WriteWarning(name is null ? warning.Message : $"{name}: {warning.Message}");
    }

    private InOrder NewQueue(string activity) => new(QueueDepth, (label, done) =>
        {
            Stop.ThrowIfCancellationRequested();
            ShowProgress(activity, $"{done} done; now {Path.GetFileName(label)}");
        });

    private static string? PathIn(object? input)
    {
        if (input is null)
            return null;
        PSObject wrapped = PSObject.AsPSObject(input);
        PSPropertyInfo? property = wrapped.Properties["FullName"] ?? wrapped.Properties["Path"];
        return wrapped.BaseObject as string ?? property?.Value?.ToString();
    }

    private static ErrorRecord Record(PalsException e, object? target)
    {
        ErrorCategory category = e switch
        {
            { Code: "BadConfig" } => ErrorCategory.InvalidArgument,
            { Code: "CannotWrite" } => ErrorCategory.WriteError,
            { InnerException: FileNotFoundException or DirectoryNotFoundException } => ErrorCategory.ObjectNotFound,
            _ => ErrorCategory.InvalidData,
        };
        return new ErrorRecord(e, e.Code, category, target);
    }
}
