# caravan_embed(TARGET FOLDER HEADER TYPE): defines caravan::TYPEs(), which HEADER declares, from
# every file under FOLDER.
function(caravan_embed target folder header type)
  set(files "")
  if(folder)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*)
  endif()
  set(blobs "")
  set(entries "")
  set(inputs "")
  foreach(file IN LISTS files)
    string(MAKE_C_IDENTIFIER "caravan_asset_${file}" name)
    string(APPEND blobs
           "asm(R\"(.pushsection .rodata\n${name}: .incbin \"${folder}/${file}\"\n${name}_end: .popsection)\");\n"
           "extern \"C\" const char ${name}[], ${name}_end[];\n")
    string(APPEND entries "    {\"/${file}\", {${name}, static_cast<size_t>(${name}_end - ${name})}},\n")
    list(APPEND inputs ${folder}/${file})
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${target}.cc)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "@header@"
@blobs@
const std::vector<caravan::@type@>& caravan::@type@s() {
  static const std::vector<@type@> kAssets = {
@entries@  };
  return kAssets;
}
]])
  add_library(${target} STATIC ${source})
  target_link_libraries(${target} PRIVATE caravan_options absl::strings)
  # A compiler cache does not see the included files change.
  set_target_properties(${target} PROPERTIES CXX_COMPILER_LAUNCHER "")
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${inputs}")
endfunction()
