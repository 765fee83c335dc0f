# Shards cannot fit one series between them: each would choose its own model and resolution.
param([Parameter(Mandatory)] [string] $Config)

if ((Import-PalsConfig -LiteralPath $Config).Series) {
    throw "${Config}: a series is fitted as a whole, so it cannot be split into shards. Calibrate first: fit the " +
        'references and a few samples with Invoke-PalsFit -Series, and store them in a folder with ' +
        'Export-PalsReport. Then, in the INI file, remove series, shared, the references, the set-ups and the ' +
        'groups. Name that folder as calibration under [fit], and give the number of components. Do that once for ' +
        'each set-up.'
}
