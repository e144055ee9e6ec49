// Runs before the main function of ussr or Studio, and ends the program if the processor cannot run it.
#include "processor.h"

static const char message[] = "ussr: " UNSUPPORTED_PROCESSOR "\n";

#ifdef _WIN32

void *GetStdHandle(unsigned long which);
int WriteFile(void *file, const void *bytes, unsigned long count, unsigned long *written, void *overlapped);
void ExitProcess(unsigned status);
int MessageBoxA(void *owner, const char *text, const char *title, unsigned style);

static void check_processor(void)
{
    if (processor_is_supported()) return;
    enum { error_icon = 0x10 };
    const unsigned long standard_error = (unsigned long)-12;
    unsigned long written;
    // A program with a window has no console.
    if (!WriteFile(GetStdHandle(standard_error), message, sizeof message - 1, &written, 0))
        MessageBoxA(0, UNSUPPORTED_PROCESSOR, "USSR", error_icon);
    ExitProcess(1);
}

// The start-up code calls whatever this section points to.
#pragma section(".CRT$XCT", read)
__declspec(allocate(".CRT$XCT")) void (*const ussr_check_processor)(void) = check_processor;

#else

#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void check_processor(void)
{
    if (processor_is_supported()) return;
    fputs(message, stderr);
    _Exit(1);
}

#endif
