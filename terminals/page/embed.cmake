# Writes files as the table that files.h declares: cmake -DOUTPUT=FILE -DFILES=LIST -P embed.cmake
set(type.css "text/css; charset=utf-8")
set(type.html "text/html; charset=utf-8")
set(type.js "text/javascript; charset=utf-8")
set(type.svg "image/svg+xml")
set(type.txt "text/plain; charset=utf-8")
set(type.woff2 "font/woff2")

set(rows "")
foreach(path ${FILES})
    get_filename_component(name ${path} NAME)
    get_filename_component(extension ${path} LAST_EXT)
    file(SIZE ${path} size)
    file(READ ${path} bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
    string(APPEND rows
        "{\"${name}\", \"${type${extension}}\", (const unsigned char[]){${bytes}0}, ${size}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"terminals/page/files.h\"\nconst PageFile page_files[] = {\n${rows}{NULL}};\n")
