# Fits each folder within a folder as an unaided series. Prints the seconds of each run as JSON.
# There are ten rounds, since .NET goes on improving its code during the first few.
param([string] $Module, [string] $Folder)
Import-Module $Module
$ProgressPreference = 'SilentlyContinue'

# The files of these two measured series hold no time scale.
$widths = @{ repeats = 0.006165; indium = 0.00675 }
$runs = foreach ($series in @(Get-ChildItem $Folder -Directory) * 10) {
    $files = Get-ChildItem $series
    $options = $widths.ContainsKey($series.Name) ? @{ ChannelWidth = $widths[$series.Name] } : @{}
    $time = Measure-Command { $files | Invoke-PalsFit -Series @options 3>$null 6>$null }
    @{ Name = $series.Name; Seconds = $time.TotalSeconds }
}
$runs | ConvertTo-Json
