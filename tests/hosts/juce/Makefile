# Builds a small VST3 host from Debian's JUCE sources. JUCE's own objects take a minute, and are kept between runs.
out := ../../../artifacts/juce-host
juce := /usr/share/juce/modules

# Clang takes a third less time than GCC. Hosting a VST3 needs every one of these modules.
CXX := $(if $(shell command -v clang++),clang++,g++)
modules := core events data_structures graphics gui_basics gui_extra audio_basics audio_processors

flags := -std=c++17 -O0 -DNDEBUG -DJUCE_GLOBAL_MODULE_SETTINGS_INCLUDED -DJUCE_STANDALONE_APPLICATION=1 \
	-DJUCE_PLUGINHOST_VST3=1 -DJUCE_USE_CURL=0 -DJUCE_WEB_BROWSER=0 -DJUCE_USE_XRANDR=0 -DJUCE_USE_XINERAMA=0 \
	-DJUCE_USE_XCURSOR=0 -DJUCE_USE_XRENDER=0 -DJUCE_USE_XSHM=0 \
	-isystem $(juce) -isystem $(juce)/juce_audio_processors/format_types/VST3_SDK -isystem /usr/include/freetype2

$(out)/host: host.cpp $(modules:%=$(out)/juce_%.o)
	$(CXX) $(flags) -Wall -Wextra $^ -o $@ -lfreetype -lpng -ljpeg -lz -ldl -lpthread

$(out)/%.o:
	mkdir -p $(out)
	$(CXX) $(flags) -w -c $(juce)/$*/$*.cpp -o $@
