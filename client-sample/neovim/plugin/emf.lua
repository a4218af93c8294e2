-- Having this folder on 'runtimepath' is all the set-up there is. require('emf').setup{} only changes options.
require('emf').setup()
