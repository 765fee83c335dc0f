namespace PalsPS;

/// <summary>A fault in what the user supplied. The message names the place, the cause and the remedy.</summary>
public sealed class PalsException : Exception
{
    private PalsException(string code, string message, Exception? inner = null)
        : base(message, inner) => Code = code;

    /// <summary>The kind of fault; cmdlets use it as the error's id.</summary>
    public string Code { get; }

    internal static PalsException BadFile(string place, string message, Exception? inner = null) =>
        new("BadFile", $"{place}: {message}", inner);

    internal static PalsException BadConfig(string place, string message) => new("BadConfig", $"{place}: {message}");

    internal static PalsException CannotFit(string place, string message) => new("CannotFit", $"{place}: {message}");

    internal static PalsException CannotAnalyse(string place, string message) =>
        new("CannotAnalyse", $"{place}: {message}");

    internal static PalsException CannotWrite(string place, string message, Exception? inner = null) =>
        new("CannotWrite", $"{place}: {message}", inner);

    internal static PalsException Internal(string place, Exception inner) =>
        new(
            "InternalError",
            $"{place}: PalsPS failed on this input ({inner.Message}). "
                + "That is a fault in the module; please report it with the file and the settings.",
            inner
        );

    internal PalsException WithHint(string hint) => new(Code, $"{Message} {hint}", this);
}
