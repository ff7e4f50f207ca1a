# Few machines have a locale with decimal commas, so test_locale.c gets one in the build folder.
# Debian's package `locales` has its definition. Without that, the test tries the machine's own.

# No search for localedef: one from another C library may not understand these definitions.
if(EXISTS /usr/bin/localedef AND EXISTS /usr/share/i18n/locales/de_DE)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/locales)
  # A charset of one byte compiles sooner than UTF-8.
  add_custom_command(OUTPUT ${folder}/de_DE/LC_NUMERIC
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND /usr/bin/localedef -i de_DE -f ISO-8859-1 ${folder}/de_DE
    VERBATIM)
  target_sources(test_io_locale PRIVATE ${folder}/de_DE/LC_NUMERIC)
  target_compile_definitions(test_io_locale PRIVATE LOCALE_FOLDER="${folder}")
endif()
