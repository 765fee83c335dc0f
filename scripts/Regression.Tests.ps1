<#
.SYNOPSIS
A Pester suite that refits a laboratory's spectra and compares them with its accepted results.
.DESCRIPTION
Copy this file beside your spectra, or edit the defaults below. Accept today's results once:

    Get-ChildItem *.dat | Invoke-PalsFit -Series -Config pals.ini | Export-PalsReport accepted -Format json

Then run Invoke-Pester. Each result is repeated with the command that made it, and a series as a whole. Its
configuration file is read again as it is now: the one of that name in the folder, or -Config if you give that.
A trend that was accepted beside its fits is repeated on the new fits too.
Where a spectrum was accepted more than once, its newest run folder counts.
The spectra of all subfolders are tested too with -Recurse, or if the folder itself has none. No two may then have the
same name.
#>
param(
    [string] $Folder = $PSScriptRoot,
    [string] $Filter = '*.dat',
    [string] $Config,
    [string] $Accepted = "$Folder/accepted",
    [double] $Tolerance = 3,
    [switch] $Recurse
)

$spectra = @(Get-ChildItem -LiteralPath $Folder -Filter $Filter -File -Recurse:$Recurse)
if (-not $spectra) { $spectra = @(Get-ChildItem -LiteralPath $Folder -Filter $Filter -File -Recurse) }
if (-not $spectra) { throw "${Folder}: no file matches $Filter. Correct `$Folder or `$Filter in $PSCommandPath." }

BeforeAll {
    $files = @{}
    $isFlat = -not $Recurse -and (Get-ChildItem -LiteralPath $Folder -Filter $Filter -File)
    foreach ($file in Get-ChildItem -LiteralPath $Folder -Filter $Filter -File -Recurse:(-not $isFlat)) {
        $namesake = $files[$file.BaseName]
        if ($namesake) { throw "$file has the same name as $namesake. Rename one, or test each folder apart." }
        $files[$file.BaseName] = $file
    }
    $references, $trends = @{}, @{}
    foreach ($result in Import-PalsFit -LiteralPath $Accepted -ErrorAction Stop) {
        if ($result -is [PalsPS.PalsTrend]) { $trends["$($result.Name) $($result.Law) $($result.Y)"] = $result }
        else { $references[$result.Name] = $result }
    }

    # A file with several spectra numbers them, as in run#2.
    function Get-File([string] $Name) { $files[$Name] ?? $files[$Name -replace '#\d+$'] }

    # The cmdlet and its parameters. Fits from before release 1.2 do not hold their command, and used pals.ini.
    function Get-Recipe([PSObject] $Fit) {
        $name, $parameters = 'Invoke-PalsFit', @{ Config = 'pals.ini'; Set = @{} }
        if ($Fit.Command) { $name, $parameters = $Fit.Command.Name, $Fit.Command.ToParameters() }
        elseif ($Fit.Notes -like '*a series of*' -or $Fit.Warnings.Code -eq 'Outlier') { $parameters.Series = $true }
        elseif ($Fit.Joint) { $name, $parameters.Shared = 'Invoke-PalsJointFit', $Fit.Joint.Shared }

        if ($parameters.Config -is [string]) {
            $beside = Join-Path $Folder ($parameters.Config -replace '^.*[\\/]')
            if (Test-Path -LiteralPath $beside) { $parameters.Config = $beside }
        }
        if ($Config) { $parameters.Config = $Config }
        $parameters.Set['output.directory'] = ''
        $name, $parameters
    }

    # The spectrum as it is now, read as the accepted one was. It gets that one's properties, such as its set-up.
    function Get-Spectrum([PSObject] $Fit) {
        $reading = @{ Rebin = $Fit.Config.Rebin; Reverse = $Fit.Config.Reverse }
        foreach ($key in 'ChannelWidth', 'Format', 'Curve', 'StartCurve', 'TimeUnit') {
            if ($Fit.Config.$key) { $reading[$key] = $Fit.Config.$key }
        }
        $spectrum = Get-File $Fit.Name | Import-PalsSpectrum @reading -WarningAction Ignore |
            Where-Object Name -EQ $Fit.Name
        foreach ($property in $Fit.PSObject.Properties.Where({ $_.GetType() -eq [psnoteproperty] })) {
            $spectrum | Add-Member $property.Name $property.Value -Force
        }
        $spectrum
    }

    # The same text for all spectra that were fitted together.
    function Get-Group([PSObject] $Fit) {
        $isOldSeries = -not $Fit.Command -and ($Fit.Joint -or $Fit.Warnings.Code -eq 'Outlier')
        $Fit.SeriesId ?? ($isOldSeries ? "took $($Fit.Elapsed.Ticks)" : "alone $($Fit.Name)")
    }

    $refits, $faults = @{}, @{}
    foreach ($group in $references.Values.Where({ Get-File $_.Name }) | Group-Object { Get-Group $_ }) {
        $name, $parameters = Get-Recipe $group.Group[0]
        $problems = @()
        try {
            $group.Group | ForEach-Object { Get-Spectrum $_ } -ErrorVariable +problems 2>$null |
                & $name @parameters -ErrorVariable +problems 2>$null 3>$null 6>$null |
                ForEach-Object { $refits[$_.Name] = $_ }
        }
        catch { $problems += $_ }
        $group.Group | ForEach-Object { $faults[$_.Name] = $problems -join '; ' }
    }

    # The trend as it comes out of the new fits. Its own points say which fits it had, and at which X.
    function Get-Trend([PSObject] $Trend) {
        $points = foreach ($point in $Trend.Points) {
            $fit = $refits[$point.Name] ?? $(throw "$Trend needs $($point.Name), which was not fitted again.")
            $deriving = $Trend.InputCommand ? $Trend.InputCommand.ToParameters() : @{}
            $result = $Trend.InputCommand ? ($fit | & $Trend.InputCommand.Name @deriving 3>$null) : $fit
            $heading = $Trend.XUnit ? "AcceptedX ($($Trend.XUnit))" : 'AcceptedX'
            $result | Add-Member @{ $heading = $point.X } -Force
            $result | Add-Member AcceptedX $point.X -Force -PassThru
        }
        $parameters = $Trend.Command.ToParameters()
        $parameters.X = 'AcceptedX'
        $parameters.Remove('GroupBy')
        $points | Measure-PalsTrend @parameters 3>$null
        $refits.Values | ForEach-Object { $_.PSObject.Properties.Remove($heading) }
    }
}

Describe 'Accepted results' {
    It 'hold for <_.Name>' -ForEach $spectra {
        $file = $_
        $expected = $references.Values.Where({ (Get-File $_.Name).FullName -eq $file.FullName })
        $expected | Should -Not -BeNullOrEmpty -Because "$($file.BaseName) needs an accepted result in $Accepted"
        foreach ($reference in $expected) {
            $fit = $refits[$reference.Name]
            $fit | Should -Not -BeNullOrEmpty -Because "it must be fitted again. $($faults[$reference.Name])"
            ($fit | Compare-PalsFit $reference -Tolerance $Tolerance) -join '; ' | Should -BeNullOrEmpty
            ($fit.Warnings | Where-Object Code -NotIn $reference.Warnings.Code) -join '; ' | Should -BeNullOrEmpty
        }
    }

    if (Get-ChildItem -LiteralPath $Accepted -Filter trend.json -Recurse -ErrorAction Ignore) {
        It 'hold for the trends through them' {
            foreach ($reference in $trends.Values.Where({ $references[$_.Points[0].Name] })) {
                $trend = Get-Trend $reference
                ($trend | Compare-PalsFit $reference -Tolerance $Tolerance) -join '; ' | Should -BeNullOrEmpty
                ($trend.Warnings | Where-Object Code -NotIn $reference.Warnings.Code) -join '; ' | Should -BeNullOrEmpty
            }
        }
    }

    It 'each still have their spectrum' {
        $references.Keys.Where({ -not (Get-File $_) }) | Should -BeNullOrEmpty
    }
}
