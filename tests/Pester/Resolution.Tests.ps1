BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $model = New-PalsModel -Tau 0.163 -Fwhm 0.25 -Background 5
    $aluminium = New-PalsSpectrum -Model $model -ChannelWidth 0.025 -Seed 1 -Name aluminium
    $fit = Invoke-PalsFit polymer_300K.dat -Components 3 -Resolution $aluminium -ResolutionTau 0.163
}

Describe 'A measured resolution' {
    It 'gives the truth' {
        Assert-Near $fit.Tau3 2 (4 * $fit.Tau3Error)
        Assert-Near $fit.Tau1 0.125 (4 * $fit.Tau1Error)
        "$($fit.Model)" | Should -Be '3 components, the reference aluminium of 0.163 ns'
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'is read from beside its configuration, and is not needed again' {
        $null = New-Item -ItemType Directory setup
        $aluminium | Export-PalsSpectrum setup/al.txt
        Set-Content setup/curve.ini '[resolution]', 'curve = al.txt', 'curve_tau = 0.163'
        $folder = Invoke-PalsFit polymer_300K.dat -Components 3 -Config setup/curve.ini | Export-PalsReport runs
        Remove-Item setup -Recurse
        Import-PalsFit $folder | Compare-PalsFit $fit -Tolerance 0.01 | Should -BeNullOrEmpty
        Invoke-PalsFit polymer_300K.dat -Config $folder/pals_used.ini | Compare-PalsFit $fit -Tolerance 0.01 |
            Should -BeNullOrEmpty
        Get-Content $folder/report.txt -Raw | Should -Not -BeLike '*CurveNoise*'
    }

    It 'survives Clixml, and passes on to a new model' {
        $fit | Export-Clixml fit.clixml
        $next = Import-Clixml fit.clixml | New-PalsModel -Tau 0.1, 0.4, 2
        $other = Invoke-PalsFit polymer_350K.dat -Model $next
        $other.Model.ResolutionCurve | Should -Be aluminium
        Assert-Near $other.Tau3 2.25 (4 * $other.Tau3Error)
    }

    It 'is reversed together with the spectrum' {
        $counts = [double[]]$aluminium.Counts
        [array]::Reverse($counts)
        $backwards = New-PalsSpectrum -Counts $counts -ChannelWidth 0.025
        $counts = [double[]]$fit.Spectrum.Counts
        [array]::Reverse($counts)
        New-PalsSpectrum -Counts $counts -ChannelWidth 0.025 |
            Invoke-PalsFit -Components 3 -Resolution $backwards -ResolutionTau 0.163 -Reverse |
            Compare-PalsFit $fit -Tolerance 0.01 | Should -BeNullOrEmpty
    }

    It 'ends the command if its file is missing' {
        { Invoke-PalsFit polymer_300K.dat -Resolution co60.dat } | Should -Throw '*co60.dat*'
    }
}
