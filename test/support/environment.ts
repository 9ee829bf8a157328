// Mocha loads this first, so that no test, and no process that one starts, depends on the headers of this machine.
process.env.FAINT_LIBRARY_FOLDERS = '';
