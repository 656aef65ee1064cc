
    /* ---- Start-up ---- */
start:
    (void)B, (void)taken;
    lay_out(program_table, program_items);
    lay_out(module_table, module_items);
    v_MDPT = storage;
    v_MDLEN = storage_size;
    A = BUFFER_SIZE;
    goto md_MDBOOT;
}

int main(int count, char **values) {
    argument_count = count;
    arguments = values;
    for (int code = '0'; code <= '9'; code++) is_alphanumeric[code] = 1;
    for (int code = 'A'; code <= 'Z'; code++) is_alphanumeric[code] = is_alphanumeric[code + 'a' - 'A'] = 1;

    /* Pages cost nothing until they are touched, but the address space may be limited. */
    for (size_t size = MOST_STORAGE; size >= LEAST_STORAGE; size /= 2) {
        void *storage = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (storage != MAP_FAILED) run(address_of(storage), size);
    }
    static const char complaint[] = "Cannot get a workspace\n";
    write_file(STDERR_FILENO, address_of(complaint), sizeof complaint - 1);
    return 255;
}
