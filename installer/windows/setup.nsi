; The Windows installer. package.sh defines VERSION, OUTPUT, and FOLDER, which holds what the portable zip does.
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel admin
SetCompressor /SOLID lzma
AllowSkipFiles off

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WordFunc.nsh
!include system-path.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\USSR"
!define BUNDLE "$COMMONFILES64\VST3\USSR.vst3"
!define MODULE "Contents\x86_64-win\USSR.vst3"
!define SHORTCUT "$SMPROGRAMS\USSR Studio.lnk"

; Exit statuses, after NSIS's own 1 (cancelled) and 2 (failed).
!define UNSUPPORTED_PROCESSOR 3
!define FILES_IN_USE 4

Name "USSR"
Caption "USSR ${VERSION} Setup"
BrandingText "USSR ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$PROGRAMFILES64\USSR"
InstallDirRegKey HKLM "${UNINSTALL_KEY}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "USSR"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey FileDescription "USSR Setup"
VIAddVersionKey LegalCopyright "Copyright (c) 2026 The USSR authors"

!insertmacro MUI_PAGE_LICENSE "${FOLDER}/LICENSE.txt"
!define MUI_DIRECTORYPAGE_TEXT_TOP "The plugins go into ${BUNDLE}, where hosts look for them.$\n$\n\
    Studio, the command line, the player, the Reaper actions and the manual go into the folder below, which is \
    added to the PATH."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT_LARGE
!define MUI_FINISHPAGE_TEXT "USSR Studio is in the Start menu. Rescan the plugins in your host to find USSR Send, \
    USSR Encoder and USSR Decoder.$\n$\n\
    In Reaper, choose Actions > Show action list > New action > Load ReaScript, and load the actions in \
    $INSTDIR\Reaper."
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows will not replace a running program, and half an upgrade is worse than none.
!macro RequireUnused file
    ${DoWhile} ${FileExists} "${file}"
        ClearErrors
        FileOpen $0 "${file}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
            "USSR is in use. Close your DAW, Studio and any ussr command, then retry.$\n$\n${file}" \
            /SD IDCANCEL IDRETRY`
            SetErrorLevel ${FILES_IN_USE}
            Quit
        ${EndIf}
    ${Loop}
!macroend

; The folder may hold the user's own files, so only those that the installed SHA256SUMS lists are deleted.
!macro RemoveInstalledFiles
    !insertmacro RequireUnused "${BUNDLE}\${MODULE}"
    !insertmacro RequireUnused "$INSTDIR\ussr.exe"
    !insertmacro RequireUnused "$INSTDIR\ussr-studio.exe"
    RMDir /r "${BUNDLE}"
    SetShellVarContext all
    Delete "${SHORTCUT}"
    ReadRegStr $0 HKLM "${UNINSTALL_KEY}" InstallLocation
    ${If} $0 == $INSTDIR
        FileOpen $0 "$INSTDIR\SHA256SUMS" r
        ${Do}
            FileRead $0 $1
            StrCpy $1 $1 -1 66 ; After the sum and two spaces, and before the line feed.
            ${IfThen} $1 == "" ${|} ${Break} ${|}
            ${WordReplace} $1 "/" "\" "+" $1
            Delete "$INSTDIR\$1"
            ${Do}
                ${GetParent} $1 $1
                ${IfThen} $1 == "" ${|} ${Break} ${|}
                RMDir "$INSTDIR\$1"
            ${Loop}
        ${Loop}
        FileClose $0
        Delete "$INSTDIR\SHA256SUMS"
    ${EndIf}
!macroend

; The plugin knows what it needs, and can say so without starting its runtime.
Function .onInit
    InitPluginsDir
    File "/oname=$PLUGINSDIR\USSR.dll" "${FOLDER}/USSR.vst3/Contents/x86_64-win/USSR.vst3"
    System::Call 'kernel32::LoadLibraryW(w "$PLUGINSDIR\USSR.dll") p .r0'
    System::Call 'kernel32::GetProcAddress(p r0, m "UssrObstacle") p .r1'
    ${If} $1 P= 0
        MessageBox MB_ICONSTOP "The plugin cannot be loaded on this computer. USSR needs Windows 10 or later." /SD IDOK
        Abort
    ${EndIf}
    System::Call '::$1() m .r1'
    System::Call 'kernel32::FreeLibrary(p r0)'
    ${If} $1 != ""
        MessageBox MB_ICONSTOP "$1$\n$\nNothing was installed." /SD IDOK
        SetErrorLevel ${UNSUPPORTED_PROCESSOR}
        Quit
    ${EndIf}
FunctionEnd

Section
    ; The earlier version may be in another folder.
    Push $INSTDIR
    ReadRegStr $0 HKLM "${UNINSTALL_KEY}" InstallLocation
    ${IfThen} $0 != "" ${|} StrCpy $INSTDIR $0 ${|}
    !insertmacro RemoveInstalledFiles
    Pop $R0
    ${If} $R0 != $INSTDIR
        !insertmacro RemoveFromPath $INSTDIR
        Delete "$INSTDIR\Uninstall.exe"
        RMDir $INSTDIR
        StrCpy $INSTDIR $R0
    ${EndIf}

    SetOutPath "${BUNDLE}"
    File /r "${FOLDER}/USSR.vst3/*"
    SetOutPath $INSTDIR
    File /r /x USSR.vst3 "${FOLDER}/*"
    CreateShortcut "${SHORTCUT}" "$INSTDIR\ussr-studio.exe"
    WriteUninstaller "$INSTDIR\Uninstall.exe"
    !insertmacro AddToPath $INSTDIR

    WriteRegStr HKLM "${UNINSTALL_KEY}" DisplayName "USSR"
    WriteRegStr HKLM "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKLM "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\ussr-studio.exe"
    WriteRegStr HKLM "${UNINSTALL_KEY}" Publisher "The USSR authors"
    WriteRegStr HKLM "${UNINSTALL_KEY}" InstallLocation $INSTDIR
    WriteRegStr HKLM "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\Uninstall.exe"'
    WriteRegStr HKLM "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
    WriteRegDWORD HKLM "${UNINSTALL_KEY}" NoModify 1
    WriteRegDWORD HKLM "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro RemoveInstalledFiles
    !insertmacro RemoveFromPath $INSTDIR
    Delete "$INSTDIR\Uninstall.exe"
    RMDir $INSTDIR
    DeleteRegKey HKLM "${UNINSTALL_KEY}"
SectionEnd
