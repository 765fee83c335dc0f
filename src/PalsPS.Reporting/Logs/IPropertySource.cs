namespace PalsPS.Reporting.Logs;

/// <summary>Where the properties of a spectrum are written down.</summary>
internal interface IPropertySource
{
    /// <summary>
    /// Throws if the source has no entry for the spectrum, or more than one. Doubts about single values go to
    /// <paramref name="warn"/>.
    /// </summary>
    Dictionary<string, object?> For(NamedItem item, Action<string> warn);
}

/// <summary>
/// A file, a spectrum or a fit, by its name and its file's path, and with the properties that it has.
/// </summary>
internal sealed record NamedItem(string Name, string? Path, IReadOnlyDictionary<string, object?> Properties)
{
    public string? FileName => System.IO.Path.GetFileName(Path);

    public string Label =>
        FileName is not null && System.IO.Path.GetFileNameWithoutExtension(FileName) == Name ? FileName : Name;
}
