BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'Get-PalsTrapping' {
    It 'follows the formulas of the two-state model' {
        $trapping = New-PalsSpectrum -Config $Metal -NoNoise | Invoke-PalsFit -Config $Metal |
            Get-PalsTrapping -TrappingCoefficient 4e14
        $kappa = 0.45 * (1 / 0.09 - 1 / 0.24)
        Assert-Near $trapping.BulkTau (1 / (0.55 / 0.09 + 0.45 / 0.24)) 1e-6
        Assert-Near $trapping.Kappa1 $kappa 1e-4
        Assert-Near ($trapping.Concentration1 * 4e5) $kappa 1e-4
        Assert-Near ($trapping.Concentration1Error * 4e5) $trapping.Kappa1Error 1e-9
    }

    It 'warns when positronium is counted as a defect' {
        (Invoke-PalsFit polymer_300K.dat -Config pals.ini | Get-PalsTrapping 3>$null).Warnings.Code |
            Should -Be NotADefect
    }
}
