BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Compare-PalsFit' {
    It 'is silent when fits agree with a fit, a run folder or their truth' {
        $fits[0] | Compare-PalsFit $fits[0] | Should -BeNullOrEmpty
        $fits[0] | Compare-PalsFit ($fits[0] | Export-PalsReport runs -Format json) | Should -BeNullOrEmpty
        $fits | Compare-PalsFit -Tolerance 4 | Should -BeNullOrEmpty
    }

    It 'restates the truth for a rebinned spectrum' {
        $rebinned = 'polymer_300K.dat', (Import-PalsSpectrum polymer_300K.dat),
            (Import-PalsSpectrum polymer_300K.dat -Rebin 2) | Invoke-PalsFit -Config pals.ini -Rebin 2
        $rebinned.Count | Should -Be 3
        $rebinned | Compare-PalsFit -Tolerance 4 | Should -BeNullOrEmpty
    }

    It 'names what differs, and by how many errors' {
        $difference = $fits[0] | Compare-PalsFit polymer_300K.truth.json -Tolerance 5
        $difference.Parameter, $difference.Reference | Should -Be Tau3, 2
        Assert-Near $difference.Sigmas (($fits[0].Tau3 - 2) / $fits[0].Tau3Error) 1e-9
    }

    It 'counts a missing parameter as a difference, and a missing reference as an error' {
        ($fits[0] | Invoke-PalsFit -Components 2 -Method trf | Compare-PalsFit $fits[0]).Parameter |
            Should -Contain Tau3
        { Invoke-PalsFit old.pfc | Compare-PalsFit -ErrorAction SilentlyContinue } |
            Should -Throw '*no truth to compare with*'
    }
}
