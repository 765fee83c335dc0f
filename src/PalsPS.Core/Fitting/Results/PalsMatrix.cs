using System.Text;

namespace PalsPS;

/// <summary>A covariance or correlation matrix over the parameters that vary, indexed by name or by position.</summary>
public sealed class PalsMatrix
{
    private readonly string[] _names;
    private readonly double[][] _values;
    private readonly bool _normalised;

    private PalsMatrix(string[] names, double[][] values, bool normalised) =>
        (_names, _values, _normalised) = (names, values, normalised);

    public IReadOnlyList<string> Names => Array.AsReadOnly(_names);

    public double this[int row, int column] => _values[row][column];

    public double this[string row, string column] => _values[IndexOf(row)][IndexOf(column)];

    /// <summary>A copy of the rows.</summary>
    public double[][] ToArray() => [.. _values.Select(row => row.ToArray())];

    public override string ToString()
    {
        int label = _names.Select(name => name.Length).DefaultIfEmpty(0).Max();
        int Width(int column) => Math.Max(_names[column].Length, _normalised ? 6 : 13) + 2;
        var text = new StringBuilder(new string(' ', label)).AppendJoin(
            "",
            _names.Select((name, j) => name.PadLeft(Width(j)))
        );
        for (int i = 0; i < _names.Length; i++)
        {
            text.Append('\n')
                .Append(_names[i].PadRight(label))
                .AppendJoin(
                    "",
                    _values[i]
                        .Select(
                            (value, j) =>
                                (_normalised ? Numbers.Fixed(value, 3) : Invariant($"{value:0.000000e+00}")).PadLeft(
                                    Width(j)
                                )
                        )
                );
        }
        return text.ToString();
    }

    internal static PalsMatrix Of(PalsFit fit, bool normalised)
    {
        var varying = fit
            .Parameters.Zip(fit.Reported)
            .Where(pair => pair.First is { Free: true, Error: > 0 })
            .Select(pair => (pair.First.Name, pair.First.Error, pair.Second.Index))
            .ToArray();
        double[][] values =
        [
            .. varying.Select(a =>
                varying
                    .Select(b =>
                        !normalised ? fit.StateCovariance[a.Index][b.Index]
                        : a.Index == b.Index ? 1
                        : Math.Clamp(fit.StateCovariance[a.Index][b.Index] / (a.Error * b.Error), -1, 1)
                    )
                    .ToArray()
            ),
        ];
        return new PalsMatrix([.. varying.Select(parameter => parameter.Name)], values, normalised);
    }

    private int IndexOf(string name) =>
        Array.FindIndex(_names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index
            ? index
            : throw new ArgumentException(
                $"'{name}' does not vary in this fit. {Spelling.Suggest(name, _names)}",
                nameof(name)
            );
}
