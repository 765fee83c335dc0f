namespace PalsPS.Models.Samples;

/// <summary>A mean over the sample's components, under the name that results give it.</summary>
internal sealed record SampleMean(string Name, Func<SampleAt, Derived> Formula)
{
    public static readonly SampleMean OfAll = new(nameof(SampleAt.MeanLifetime), sample => sample.MeanLifetime);

    public static readonly SampleMean OfPositrons = new(nameof(SampleAt.MeanPositronLifetime), sample =>
        sample.MeanPositronLifetime
    );

    public static readonly SampleMean[] Both = [OfAll, OfPositrons];

    public static SampleMean? Named(string name) =>
        Array.Find(Both, mean => mean.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
