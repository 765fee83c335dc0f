using PalsPS.Models.Curves;
using PalsPS.Optimizers;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// One exponential behind a measured resolution, tabulated where each cell begins. <see cref="CurveResolution"/> has
/// the formulas. After the last cell comes one that is empty and has no end.
/// </summary>
internal sealed class CurveDecay(CurveCells cells, double[] shares)
{
    // The share that is still to arrive, D, and ∂D/∂τ.
    private readonly double[] _toArrive = new double[shares.Length + 1];
    private readonly double[] _alive = new double[shares.Length + 1];
    private readonly double[] _alivePerTau = new double[shares.Length + 1];

    // The first two for each mode of the noise, made only when they are asked for.
    private double[][]? _modesToArrive;
    private double[][]? _modesAlive;
    private bool _hasModes;
    private double _tau;

    public void Prepare(double tau)
    {
        _tau = tau;
        _hasModes = false;
        for (int cell = shares.Length - 1; cell >= 0; cell--)
            _toArrive[cell] = _toArrive[cell + 1] + shares[cell];

        Place end = PlaceIn(0, cells.Width);
        for (int cell = 0; cell < shares.Length; cell++)
            (_alive[cell + 1], _alivePerTau[cell + 1]) = Alive(end with { Cell = cell });
    }

    /// <summary>The time counts from the start of the first cell.</summary>
    public Place PlaceAt(double time)
    {
        time = Math.Max(time, 0);
        int cell = (int)Math.Min(time / cells.Width, shares.Length);
        return PlaceIn(cell, time - cell * cells.Width);
    }

    /// <summary>Ψ, and its derivatives by τ and by time zero.</summary>
    public (double Value, double PerTau, double PerZero) Left(Place place)
    {
        (double alive, double perTau) = Alive(place);
        double toArrive = _toArrive[place.Cell] - Share(place.Cell) * place.Time / cells.Width;
        return (alive + toArrive, perTau, alive / _tau);
    }

    /// <summary>Adds a multiple of Ψ's derivative by each mode.</summary>
    public void AddModes(Place place, double factor, Span<double> sums)
    {
        if (!_hasModes)
            TabulateModes();
        Vectors.AddTo(sums, factor * place.Kept, _modesAlive![place.Cell]);
        if (place.Cell == shares.Length)
            return;
        Vectors.AddTo(sums, factor, _modesToArrive![place.Cell]);
        Vectors.AddTo(sums, factor * (place.Gathered - place.Time / cells.Width), cells.Modes[place.Cell]);
    }

    private double Share(int cell) => cell < shares.Length ? shares[cell] : 0;

    private Place PlaceIn(int cell, double time)
    {
        double kept = Math.Exp(Math.Max(-time / _tau, Gaussians.LeastExponent));
        return new Place(cell, time, kept, Gathered: _tau * (1 - kept) / cells.Width);
    }

    private (double Value, double PerTau) Alive(Place place)
    {
        (int cell, double time, double kept, double gathered) = place;
        double keptPerTau = kept * time / (_tau * _tau);
        double gatheredPerTau = gathered / _tau - _tau * keptPerTau / cells.Width;
        double perTau = _alivePerTau[cell] * kept + _alive[cell] * keptPerTau + Share(cell) * gatheredPerTau;
        return (_alive[cell] * kept + Share(cell) * gathered, perTau);
    }

    private void TabulateModes()
    {
        double[][] Table() => Array.ConvertAll(_alive, _ => new double[cells.Modes[0].Length]);
        if (_modesToArrive is null)
        {
            _modesToArrive = Table();
            for (int cell = shares.Length - 1; cell >= 0; cell--)
            {
                _modesToArrive[cell + 1].CopyTo(_modesToArrive[cell], 0);
                Vectors.AddTo(_modesToArrive[cell], 1, cells.Modes[cell]);
            }
        }

        _modesAlive ??= Table();
        Place end = PlaceIn(0, cells.Width);
        for (int cell = 0; cell < shares.Length; cell++)
        {
            Array.Clear(_modesAlive[cell + 1]);
            Vectors.AddTo(_modesAlive[cell + 1], end.Kept, _modesAlive[cell]);
            Vectors.AddTo(_modesAlive[cell + 1], end.Gathered, cells.Modes[cell]);
        }

        _hasModes = true;
    }

    /// <summary>A time u within a cell, with E and τ(1 − E)/h.</summary>
    public readonly record struct Place(int Cell, double Time, double Kept, double Gathered);
}
