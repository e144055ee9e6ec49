# Builds USSR on Windows, into artifacts\win-x64. It needs the .NET 10 SDK and Visual Studio's C++ build tools.
#
#   .\build.ps1         the plugins, Studio and the command line
#   .\build.ps1 test    the same, then the tests that can run on Windows
param([ValidateSet('all', 'test')] [string] $Command = 'all')

$ErrorActionPreference = 'Stop'
$env:AVALONIA_TELEMETRY_OPTOUT = $env:DOTNET_CLI_TELEMETRY_OPTOUT = $env:DOTNET_NOLOGO = '1'

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE -ne 0) { throw "dotnet $args failed." }
}

Push-Location $PSScriptRoot
try {
    # Ussr.Songs carries the player's page, for "ussr publish". Nothing else needs Node.
    if ((Get-Command npm.cmd -ErrorAction Ignore) -and [version](node -p process.versions.node) -ge [version]'20.19') {
        npm.cmd --prefix player ci --no-audit --no-fund --loglevel=error
        if ($LASTEXITCODE -eq 0) { npm.cmd --prefix player run --silent build }
        if ($LASTEXITCODE -ne 0) { throw 'The player could not be built.' }
    }
    else {
        Write-Host 'Node 20.19 or later is missing, so the player is not built, and "ussr publish" needs it.'
    }

    $published = 'artifacts/publish/win-x64'
    foreach ($project in 'cli', 'plugin', 'ui', 'studio') {
        Write-Host "Building $project"
        Invoke-Dotnet publish $project -c Release -r win-x64 -o "$published/$project" -v quiet
    }

    $out = 'artifacts/win-x64'
    $binaries = "$out/USSR.vst3/Contents/x86_64-win"
    New-Item -ItemType Directory -Force $binaries | Out-Null
    Copy-Item "$published/cli/ussr.exe" $out
    Copy-Item "$published/studio/ussr-studio.exe", "$published/studio/SDL3.dll" $out
    Copy-Item "$published/plugin/USSR.dll" "$binaries/USSR.vst3"
    foreach ($library in 'UssrEditor', 'libSkiaSharp', 'libHarfBuzzSharp') {
        Copy-Item "$published/ui/$library.dll" $binaries
    }
    Write-Host "Built USSR.vst3, ussr.exe and ussr-studio.exe in $out"

    if ($Command -eq 'test') {
        foreach ($suite in 'Dsp', 'Installer') { Invoke-Dotnet test "tests/$suite.Tests" -c Release }
    }
}
finally {
    Pop-Location
}
