# Packs the built module, with the binaries of every platform, as a .nupkg for Install-PSResource.
param(
    [string[]] $Platform = ('win-x64', 'win-arm64', 'linux-x64', 'linux-arm64', 'osx-x64', 'osx-arm64'),
    [string] $Destination = "$PSScriptRoot/../artifacts"
)
. "$PSScriptRoot/Common.ps1"

$staged = "$Artifacts/package/PalsPS"
if (Test-Path $staged) { Remove-Item $staged -Recurse -Force }
Copy-Item (Split-Path $Manifest) $staged -Recurse
foreach ($other in $Platform -ne $HostPlatform) { Add-Platform $other "$staged/bin" }

$folder = New-Item -ItemType Directory -Force $Destination
Remove-Item "$folder/PalsPS.*.nupkg"
$package = Compress-PSResource -Path $staged -DestinationPath $folder -PassThru
if ($package.Length -ge 60e6) { throw "$package has $($package.Length) bytes, and must stay under 60 MB." }
Write-Host "Wrote $package ($([math]::Round($package.Length / 1e6, 1)) MB)."
