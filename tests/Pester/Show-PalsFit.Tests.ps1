BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Page.ps1"
    Enter-ExampleFolder
    $example = "Get-ChildItem polymer*.dat | Add-PalsProperty '(?<T>\d+)K' | Show-PalsFit -Config pals.ini"

    function Test-Port([uri] $Address) {
        $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, $Address.Port)
        try { $listener.Start(); $true } catch { $false } finally { $listener.Dispose() }
    }
}

Describe 'Show-PalsFit' {
    It 'gives the fits of Invoke-PalsFit with their properties, and writes nothing' {
        $before = (Get-ChildItem -Recurse -Force).Name
        $fits = Approve-Page (Start-Page "$example -NoBrowser")
        $fits.T | Should -Be 250, 275, 300, 325, 350
        $fits.Tau3 | Should -Be (Get-ExampleFit).Tau3
        (Get-ChildItem -Recurse -Force).Name | Should -Be $before
    }

    It 'gives fits whose Command repeats them' {
        $page = Start-Page "$example -NoBrowser"
        $null = Invoke-Page $page edit @{ kind = 'fix'; name = 'Tau2'; value = '0.41' }
        $null = Invoke-Page $page edit @{ kind = 'include'; value = 'false' }
        $fits = Approve-Page $page
        $fits.Tau2 | Should -Be 0.41, 0.41, 0.41, 0.41
        $parameters = $fits[0].Command.ToParameters()
        ($fits.Path | & $fits[0].Command.Name @parameters).Tau3 | Should -Be $fits.Tau3
    }

    It 'goes on from the settings of a series, also from run folders, with further parameters on top' {
        $series = Get-ChildItem polymer*.dat | Invoke-PalsFit -Components 3 -Shared Tau2 6>$null
        $null = $series | Export-PalsReport runs -Format json
        $same = Approve-Page (Start-Page 'Import-PalsFit runs | Show-PalsFit -NoBrowser')
        $same.Tau3TotalError | Should -Be $series.Tau3TotalError
        $narrower = Approve-Page (Start-Page '$given | Show-PalsFit -Window 190, 1500 -NoBrowser' $series)
        $narrower[0].LastChannel | Should -Be 1500
        $narrower[0].Joint.Shared | Should -Contain Tau2
    }

    It 'hands back a command for <Case>' -ForEach @(
        @{ Case = 'imported spectra'; Spectra = 'Import-PalsSpectrum polymer_3*.dat -Rebin 2 -ChannelWidth 0.0251' }
        @{ Case = 'a sum'; Spectra = 'Import-PalsSpectrum polymer_3*.dat | Merge-PalsSpectrum' }
        @{ Case = 'a control file'; Spectra = 'Import-PalsSpectrum old.pfc' }
    ) {
        Push-Location (New-Item -ItemType Directory (New-Guid))
        Copy-Item ../*.dat, ../old.pfc .
        $spectra = & ([scriptblock]::Create($Spectra)) 3>$null
        $page = Start-Page '$given | Show-PalsFit -NoBrowser' $spectra
        $recipe = Invoke-Page $page recipe
        Set-Content pals.ini $recipe.ini
        $fits = Approve-Page $page
        $recipe.command.Contains('$spectra') | Should -Be ($Case -eq 'a sum')
        (& ([scriptblock]::Create($recipe.command)) 3>$null 6>$null).Tau2 | Should -Be $fits.Tau2
        Pop-Location
    }

    It 'frees its port and leaves no work behind after <How>' -ForEach @(
        @{ How = 'Accept'; End = { $null = Approve-Page $page } }
        @{ How = 'Cancel'; End = { $null = Invoke-Page $page cancel $true; $page.Shell.EndInvoke($page.Running) } }
        @{ How = 'Ctrl+C'; End = { $page.Shell.Stop() } }
    ) {
        $page = Start-Page 'Get-ChildItem polymer*.dat | Show-PalsFit -Series -NoBrowser'
        Test-Port $page.Address | Should -BeFalse
        $null = Invoke-Page $page edit @{ kind = 'last'; value = '1500' }
        Start-Sleep -Milliseconds 120
        & $End | Should -BeNullOrEmpty
        $page.Running.IsCompleted | Should -BeTrue
        Test-Port $page.Address | Should -BeTrue

        # All its work runs in the runtime's pool of threads, so none of those may stay busy.
        $most = $free = 0
        [Threading.ThreadPool]::GetMaxThreads([ref]$most, [ref]$null)
        foreach ($wait in 1..50) {
            [Threading.ThreadPool]::GetAvailableThreads([ref]$free, [ref]$null)
            if ($free -eq $most) { break }
            Start-Sleep -Milliseconds 10
        }
        $free | Should -Be $most
    }

    It 'says what to do about a taken port' {
        $taken = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
        $taken.Start()
        try {
            { Show-PalsFit polymer_300K.dat -Config pals.ini -Port $taken.LocalEndpoint.Port -NoBrowser } |
                Should -Throw '-Port: *leave -Port out*'
        }
        finally { $taken.Dispose() }
    }

    It 'gives the address where no browser can be started' -Skip:(-not $IsLinux) {
        $path, $env:PATH = $env:PATH, ''
        try {
            $page = Start-Page $example
            $null = Approve-Page $page
        }
        finally { $env:PATH = $path }
        "$($page.Shell.Streams.Warning)" | Should -BeLike "No browser*$($page.Address)"
    }

    It 'opens on <Case> and accepts it unchanged' -ForEach @(
        @{ Case = 'part of a series'; Given = { (Get-ChildItem polymer*.dat | Invoke-PalsFit -Series 6>$null)[1, 2] } }
        @{ Case = 'one fit of a series'; Given = { (Get-ChildItem polymer*.dat | Invoke-PalsFit -Series 6>$null)[3] } }
        @{ Case = 'a candidate'; Given = { (Find-PalsModel polymer_300K.dat -All)[2] } }
        @{ Case = 'a joint fit'; Given = { Get-Item polymer*.dat | Invoke-PalsJointFit -Config pals.ini -Shared Tau2 } }
        @{
            Case  = 'a fit from Clixml'
            Given = { Invoke-PalsFit polymer_300K.dat | Export-Clixml one.xml; Import-Clixml one.xml }
        }
        @{
            Case  = 'a fit whose INI file is gone'
            Given = { Copy-Item pals.ini a.ini; Invoke-PalsFit polymer_300K.dat -Config a.ini; Remove-Item a.ini }
        }
        foreach ($format in Get-ChildItem "$PSScriptRoot/../stored" -Directory) {
            $file = Get-ChildItem $format -Recurse -Filter fit.json | Select-Object -First 1
            @{ Case = "a stored fit of $($format.Name)"; Given = { Import-PalsFit $file }.GetNewClosure() }
        }
    ) {
        $given = @(& $Given)
        $page = Start-Page '$given | Show-PalsFit -NoBrowser' $given
        $row = (Invoke-Page $page view).model.parameters | Where-Object label -EQ MeanLifetime
        [math]::Abs($row.value - $given[0].MeanLifetime) | Should -BeLessThan $given[0].MeanLifetimeTotalError
        $fits = Approve-Page $page
        $fits.MeanLifetime | Should -Be $given.MeanLifetime
        $fits.MeanLifetimeTotalError | Should -Be $given.MeanLifetimeTotalError
    }

    It 'passes given fits on after Cancel, and says so' {
        $page = Start-Page '$given | Show-PalsFit -NoBrowser' (Get-ExampleFit)
        $null = Invoke-Page $page edit @{ kind = 'last'; value = '1500' }
        $null = Invoke-Page $page cancel $true
        $page.Shell.EndInvoke($page.Running).Tau3 | Should -Be (Get-ExampleFit).Tau3
        "$($page.Shell.Streams.Information)" | Should -BeLike '*passed on unchanged*'
    }

    It 'steers a part of a series with the rest held as its calibration' {
        $series = Get-ChildItem polymer*.dat | Invoke-PalsFit -Series 6>$null
        $page = Start-Page '$given | Show-PalsFit -NoBrowser' $series[1, 2]
        $null = Invoke-Page $page edit @{ kind = 'last'; value = '1500' }
        $fits = Approve-Page $page
        $fits.LastChannel | Should -Be 1500, 1500
        [math]::Abs($fits[0].Fwhm1 - $series[1].Fwhm1) | Should -BeLessThan $series[1].Fwhm1Error
    }

    It 'refuses spectra that cannot be fitted before it serves anything' {
        { Get-Item silicon.Spe | Show-PalsFit -NoBrowser } | Should -Throw '*holds no time scale*'
    }
}
