# What a wheel holds beside the Python sources: the library, the headers from which the package
# takes its declarations, and the command.

# A wheel cannot hold links, so the library gets one plain name.
install(FILES $<TARGET_FILE:dc_shared> DESTINATION libdc/native RENAME libdc.so COMPONENT python)
install(DIRECTORY include/dc DESTINATION libdc/native COMPONENT python)
install(TARGETS dcsolve RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
