using PalsPS.Common;
using PalsPS.Fitting.Results;

namespace PalsPS;

/// <summary>A covariance or correlation matrix over the parameters that vary, indexed by name or by position.</summary>
public sealed class PalsMatrix
{
    private readonly string[] _names;
    private readonly double[][] _values;
    private readonly bool _normalised;

    private PalsMatrix(string[] names, double[][] values, bool normalised)
    {
        _names = names;
        _values = values;
        _normalised = normalised;
    }

    public IReadOnlyList<string> Names => Array.AsReadOnly(_names);

    public double this[int row, int column] => _values[row][column];

    public double this[string row, string column] => _values[IndexOf(row)][IndexOf(column)];

    /// <summary>A copy of the rows.</summary>
    public double[][] ToArray() => [.. _values.Select(row => row.ToArray())];

    public override string ToString()
    {
        string Cell(double value) => _normalised ? Numbers.Fixed(value, 3) : Invariant($"{value:0.000000e+00}");
        string Padded(string cell, int column) => "  " + cell.PadLeft(Math.Max(_names[column].Length, Cell(-1).Length));

        int label = _names.Select(name => name.Length).DefaultIfEmpty(0).Max();
        string Row(string name, IEnumerable<string> cells) =>
            name.PadRight(label) + string.Concat(cells.Select(Padded));

        IEnumerable<string> rows = _names.Select((name, i) => Row(name, _values[i].Select(Cell)));
        return string.Join('\n', rows.Prepend(Row("", _names)));
    }

    internal static PalsMatrix Of(PalsFit fit, bool normalised)
    {
        double Entry(Varying a, Varying b)
        {
            double covariance = fit.StateCovariance[a.Index][b.Index];
            if (!normalised)
                return covariance;
            return a.Index == b.Index ? 1 : Math.Clamp(covariance / (a.Parameter.Error * b.Parameter.Error), -1, 1);
        }

        Varying[] varying = Varying.In(fit);
        double[][] values = Array.ConvertAll(varying, a => Array.ConvertAll(varying, b => Entry(a, b)));
        return new PalsMatrix(Array.ConvertAll(varying, one => one.Parameter.Name), values, normalised);
    }

    private int IndexOf(string name)
    {
        int index = Array.FindIndex(_names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return index;
        throw new ArgumentException(
            $"'{name}' does not vary in this fit. {Spelling.Suggest(name, _names)}",
            nameof(name)
        );
    }
}
