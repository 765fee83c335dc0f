# Dot-sourced by the other scripts: imports the module that they came with, unless one is loaded, and finds its example configurations.
if (-not (Get-Module PalsPS)) {
    Import-Module ("$PSScriptRoot/../module/PalsPS.psd1", "$PSScriptRoot/../PalsPS.psd1" | Where-Object { Test-Path -LiteralPath $_ } | Select-Object -First 1) -ErrorAction Stop
}
$Configs = Join-Path (Get-Module PalsPS).ModuleBase 'configs'
