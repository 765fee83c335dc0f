# Dot-sourced by the other scripts: imports the module that they came with, unless one is loaded, and finds its example
# configurations.
if (-not (Get-Module PalsPS)) {
    $places = "$PSScriptRoot/../module/PalsPS.psd1", "$PSScriptRoot/../PalsPS.psd1"
    Import-Module $places.Where({ Test-Path -LiteralPath $_ }, 'First')[0] -ErrorAction Stop
}
$Configs = Join-Path (Get-Module PalsPS).ModuleBase 'configs'
