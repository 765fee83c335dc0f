BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'New-PalsModel' {
    It 'fixes, frees and bounds by name' {
        $model = New-PalsModel -Tau 0.1, 2 -Intensity 70, 30 -Fwhm 0.2 -Fix Tau*,
            Fwhm1 -Free Tau2 -Bound @{ Tau2 = 1, 3 }
        $model.Parameters[0..2] | ForEach-Object { "$($_.Value) $($_.Free) $($_.Max)" } |
            Should -Be '0.1 False 200', '2 True 3', '0.7 True 1'
    }

    It 'keeps the resolution of a piped fit under a new sample' {
        $fit = Invoke-PalsFit polymer_300K.dat -Config pals.ini
        $model = $fit | New-PalsModel -Tau 0.15, 0.4, 2 -Fix Fwhm*, Shift*, Weight* -Free TimeZero
        $next = Invoke-PalsFit polymer_350K.dat -Model $model
        $next.Fwhm1, $next.Fwhm1Error | Should -Be $fit.Fwhm1, 0
        Assert-Near $next.Tau3 2.25 (4 * $next.Tau3Error)
    }

    It 'does not pass the flags and bounds of old components on to new ones' {
        $model = New-PalsModel -Tau 0.218 -Fix Tau1 -Bound @{ Intensity1 = 0.9, 1 } -Fwhm 0.2 |
            New-PalsModel -Tau 0.12, 0.3
        $model.Parameters[0..4] | ForEach-Object { "$($_.Name) $($_.Free) $($_.Min)" } |
            Should -Be 'Tau1 True 0.01', 'Tau2 True 0.01', 'Intensity1 True 0', 'Intensity2 True 0', 'Fwhm1 True 0.01'
    }

    It 'refuses <Why>' -ForEach @(
        @{ Why = 'a misspelt name'; Arguments = @{ Tau = 1; Fix = 'Fhwm1' }; Message = "*Did you mean 'Fwhm1'*" }
        @{ Why = 'lists of unequal length'; Arguments = @{ Tau = 1, 2; Intensity = 1 }; Message = '*calls for 2*' }
        @{
            Why = 'half a bound'
            Arguments = @{ Tau = 1; Bound = @{ Tau1 = 3 } }
            Message = '*a lower and an upper bound*'
        }
    ) {
        { New-PalsModel @Arguments } | Should -Throw $Message
    }
}
