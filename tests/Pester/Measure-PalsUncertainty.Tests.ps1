BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fit = Invoke-PalsFit polymer_300K.dat -Config pals.ini
}

Describe 'Measure-PalsUncertainty' {
    It 'gives a 95% interval of about 1.96 errors by <_>' -ForEach 'profile', 'Bootstrap', 'MCMC' {
        $interval = $fit | Measure-PalsUncertainty $_ -Level 0.95 -Parameter Tau3
        Assert-Near (($interval.Upper - $interval.Lower) / 2 / $fit.Tau3Error) 1.96 0.3
        $interval.Samples.Count | Should -Be @{ Profile = 0; Bootstrap = 1000; Mcmc = 4000 }[$_]
    }

    It 'warns when the chains are too short' {
        $null = $fit | Measure-PalsUncertainty Mcmc -Samples 40 -WarningVariable said 3>$null
        "$said" | Should -BeLike '*have not mixed*'
    }
}
