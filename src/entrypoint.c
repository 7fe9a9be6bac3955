// Forwards routine registration to Rust, so that the linker keeps the static library.

void R_init_mobimpute_extendr(void *dll);

void R_init_mobimpute(void *dll) {
    R_init_mobimpute_extendr(dll);
}
