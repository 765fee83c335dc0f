BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'Invoke-PalsJointFit' {
    It 'gives one value of a shared parameter, in fits that can be stored' {
        $fits = Import-PalsSpectrum *.dat | Add-Member Batch 7 -PassThru |
            Invoke-PalsJointFit -Config pals.ini -Shared Tau2, Fwhm*
        @($fits.Tau2 | Select-Object -Unique).Count | Should -Be 1
        Assert-Near $fits[0].Tau2 0.4 (4 * $fits[0].Tau2Error)
        $stored = $fits[1] | Export-PalsReport runs -Format txt | Import-PalsFit
        $stored.Joint.Spectra, $stored.Batch, $stored.Tau2Error | Should -Be 5, 7, $fits[1].Tau2Error
    }

    It 'warns when a shared shift counts from each spectrum''s own peak' {
        (Invoke-PalsJointFit *.dat -Config pals.ini -Shared Shift1)[0].Warnings.Code | Should -Contain PinnedToPeak
        (Invoke-PalsJointFit *.dat -Config pals.ini -Shared Shift1 -Set @{ 'spectrum.zero_channel' = 204 }).Warnings |
            Should -BeNullOrEmpty
    }

    It 'refuses a name that matches no parameter' {
        { Invoke-PalsJointFit *.dat -Config pals.ini -Shared Tau9 } | Should -Throw "*'Tau9' matches no parameter*"
    }
}
