# Times a series on one thread, on two, and beside a second series. The last shows what the machine's second core is
# worth. The three take turns, so that a change in the machine's speed reaches them all.
param([string] $Manifest, [string] $Folder, [double] $ChannelWidth)

$ErrorActionPreference = 'Stop'
Import-Module $Manifest
$spectra = Get-ChildItem $Folder | Import-PalsSpectrum -ChannelWidth $ChannelWidth
$fit = {
    param([object[]] $Spectra, [int] $Threads)
    $null = $Spectra | Invoke-PalsFit -Series -ThrottleLimit $Threads 3>$null 6>$null
}

$other = [powershell]::Create()
$null = $other.AddCommand('Import-Module').AddArgument($Manifest).Invoke()
$other.Commands.Clear()
$null = $other.AddScript("$fit").AddArgument($spectra).AddArgument(1)

$ways = [ordered]@{
    One  = { & $fit $spectra 1 }
    Two  = { & $fit $spectra 2 }
    Both = {
        $running = $other.BeginInvoke()
        & $fit $spectra 1
        $other.EndInvoke($running)
    }
}
$least = @{ One = [double]::MaxValue; Two = [double]::MaxValue; Both = [double]::MaxValue }
foreach ($way in @($ways.Keys) * 60) {
    $least[$way] = [Math]::Min($least[$way], (Measure-Command $ways[$way]).TotalSeconds)
}
if ($other.HadErrors) { throw "The second series failed: $($other.Streams.Error)" }
$other.Dispose()
$least | ConvertTo-Json
