BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $runs = 200, 207 |
        ForEach-Object { New-PalsSpectrum -Config pals.ini -Seed $_ -Set @{ 'spectrum.zero_channel' = $_ } }
}

Describe 'Merge-PalsSpectrum' {
    It 'sums channels, and warns of drift' {
        $sum = $runs | Merge-PalsSpectrum 3>$null
        $sum.TotalCounts | Should -Be ($runs[0].TotalCounts + $runs[1].TotalCounts)
        $sum.Warnings.Code | Should -Be Drift
    }

    It 'aligns by whole channels' {
        $sum = $runs | Merge-PalsSpectrum -Align
        $sum.Counts[210] | Should -Be ($runs[0].Counts[210] + $runs[1].Counts[217])
        $fit = $sum | Invoke-PalsFit -Config pals.ini
        Assert-Near $fit.Fwhm1 0.25 (4 * $fit.Fwhm1Error)
    }

    It 'refuses spectra of different widths' {
        { $runs[0], (New-PalsSpectrum -Config $Metal) | Merge-PalsSpectrum } | Should -Throw '*channel width*differs*'
    }
}
