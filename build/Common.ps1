# What the build scripts, the tests and the benchmarks share.
$Repository = Split-Path $PSScriptRoot
$Artifacts = Join-Path $Repository 'artifacts'
$Manifest = Join-Path $Repository 'module/PalsPS.psd1'
$HostPlatform = '{0}-{1}' -f ($IsWindows ? 'win' : $IsMacOS ? 'osx' : 'linux'),
    "$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant()

# As a .NET tool, PowerShell is dotnet running pwsh.dll; installed, it is a program of its own.
$PwshCommand = @(
    [Environment]::ProcessPath
    if ([IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll }
    '-NoProfile', '-NonInteractive'
)

# Runs a program, and stops the script if it fails.
function Invoke-Checked([string] $Program, [string[]] $Arguments) {
    & $Program @Arguments
    if ($LASTEXITCODE) { throw "'$Program $Arguments' failed with exit code $LASTEXITCODE." }
}

# Runs a fresh PowerShell. The module is only ever loaded in one, since a loaded module's files cannot be rebuilt.
function Invoke-Pwsh { Invoke-Checked $PwshCommand[0] ($PwshCommand[1..($PwshCommand.Count - 1)] + $args) }

# The folder of a package that a project downloads for its files.
# Without a version property, that of one which the module depends on.
function Get-PackageFolder([string] $Name, [string] $VersionProperty) {
    $restored = Get-Content "$Repository/src/PalsPS/obj/project.assets.json" -Raw | ConvertFrom-Json -AsHashtable
    $properties = ([xml](Get-Content "$Repository/Directory.Packages.props")).Project.PropertyGroup
    $dependency = @($restored.libraries.Keys) -like "$Name/*"
    $version = $VersionProperty ? $properties.$VersionProperty : $dependency[0].Split('/')[1]
    Join-Path $restored.project.restore.packagesPath $Name.ToLowerInvariant() $version
}

# Publishes for one platform, and puts its native libraries and precompiled assemblies in <Bin>/<Platform>.
function Add-Platform([string] $Platform, [string] $Bin) {
    $published = "$Artifacts/publish/$Platform"
    $options = '-c', 'Release', '-r', $Platform, '-p:PublishReadyToRun=true', '-v', 'quiet', '--nologo'
    Invoke-Checked dotnet (@('publish', "$Repository/src/PalsPS", '-o', $published) + $options)
    $folder = New-Item -ItemType Directory -Force "$Bin/$Platform"
    Get-ChildItem $published -File |
        Where-Object Name -Match '^(lib\w+\.(so|dylib|dll)|PalsPS(\.Core|\.Reporting)?\.dll)$' |
        Copy-Item -Destination $folder
}
