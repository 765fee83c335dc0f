BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'A disk that fills' {
    It 'costs no fit and no earlier file, wherever that happens' {
        $disk = (New-Item -ItemType Directory disk).FullName
        if ($IsLinux) { mount -t tmpfs -o size=16m tmpfs $disk 2>$null }
        if (-not $IsLinux -or $LASTEXITCODE) { Set-ItResult -Skipped -Because 'a small disk cannot be mounted here' }
        try {
            $faults = Invoke-Fresh -Arguments $Manifest, $disk {
                $ErrorActionPreference = 'Stop'
                Import-Module $args[0]
                $disk = $args[1]
                $fits = Get-ChildItem *.dat | Invoke-PalsFit -Config pals.ini
                $exports = [ordered]@{
                    'Export-PalsPlot'     = 'pdf', 'png', 'svg', 'html'
                    'Export-PalsSummary'  = 'csv', 'xlsx', 'html'
                    'Export-PalsTable'    = 'tex', 'md', 'docx'
                    'Export-PalsConfig'   = 'ini'
                    'Export-PalsSpectrum' = 'dat'
                }
                function Set-Room([int] $Pages) {
                    Remove-Item $disk/filler -ErrorAction Ignore
                    $free = 4096 * [long](stat --file-system --format %a $disk)
                    [IO.File]::WriteAllBytes("$disk/filler", [byte[]]::new([math]::Max(0, $free - 4096 * $Pages)))
                }
                function Test-Export([string] $Name, [scriptblock] $Export) {
                    try { $null = & $Export 3>$null; $true }
                    catch { $_.FullyQualifiedErrorId -like 'CannotWrite*' ? $false : (throw "${Name}: $_") }
                }

                foreach ($pages in 0, 1, 2, 3, 5, 8, 13, 21) {
                    foreach ($command in $exports.Keys) {
                        foreach ($file in $exports[$command].ForEach({ "$disk/a.$_" })) {
                            Remove-Item $disk/* -Recurse -Force
                            Set-Content $file earlier
                            Set-Room $pages
                            $given = $command -like '*Spectrum' ? $fits[0].Spectrum : $fits[0]
                            $given = $command -like '*Config' ? $fits[0].Config : $given
                            if (Test-Export $file { $given | & $command $file -Force -ErrorAction Stop }) { continue }
                            if ((Get-Content $file) -ne 'earlier') { "$file was changed" }
                            if (@(Get-ChildItem $disk -Force).Count -ne 2) { "$file left something behind" }
                        }
                    }
                }

                # The summary's last row has to cross into a page that the disk does not have.
                Remove-Item $disk/* -Recurse -Force
                $folder = $fits[0] | Export-PalsReport $disk/runs -Format json
                $sizes = Get-ChildItem $folder -File | ForEach-Object { [math]::Ceiling($_.Length / 4096) }
                $needed = ($sizes | Measure-Object -Sum).Sum
                foreach ($pages in @($needed) * 12 + (0..$needed)) {
                    Set-Room $pages
                    $null = Test-Export report { $fits[0] | Export-PalsReport $disk/runs -Format json }
                    $summary = Get-Content $disk/runs/summary.csv -Raw -ErrorAction Ignore
                    if ($summary -and -not $summary.EndsWith("`n")) { 'a torn row' }
                }
                'survived'
            }
        }
        finally { umount $disk }
        $faults | Should -Be survived
    }
}
