;;; emf-mode.el --- Edit Eclipse EMF models with eglot  -*- lexical-binding: t -*-

;;; Code:

(require 'eglot)
(require 'nxml-mode)

(defvar emf-server-command
  (let ((beside (expand-file-name "../../dist/bin/main.js" (file-name-directory load-file-name))))
    (if (file-exists-p beside) (list "node" beside "--stdio") '("emf-language-server" "--stdio")))
  "The server that was built with this file, else the one on the search path.")

(defun emf-project (folder)
  "The project around FOLDER, if an emf.config.json marks its root."
  (when-let ((root (locate-dominating-file folder "emf.config.json")))
    (cons 'transient root)))

(defconst emf--plain-xml-namespaces
  (regexp-opt '("archimatetool.com/archimate" "bolton.ac.uk/archimate" "omg.org/spec/BPMN/20100524/MODEL"
                "omg.org/spec/ReqIF/"))
  "The namespaces of models that are stored without XMI.")

(defun emf-model-p ()
  "Whether the buffer is XML whose root element declares XMI's namespace, or that of a known tool."
  (and (looking-at-p "[ \t\r\n]*<")
       (re-search-forward "<[[:alpha:]_]" nil t)
       (not (looking-at-p "[^ \t\r\n>]*:\\(schema\\|stylesheet\\|transform\\|description\\)[ \t\r\n]"))
       (or (looking-at-p "[^<>]*xmlns[^=]*=[\"']https?://[a-z]+\\.omg\\.org/\\(spec/\\)?XMI")
           (looking-at-p (concat "[^<>]*xmlns[^=]*=[\"']https?://www\\." emf--plain-xml-namespaces)))))

(defun emf--draw (&rest options)
  "The server's answer to `emf.preview' for this buffer, with OPTIONS."
  (let ((uri (plist-get (eglot--TextDocumentIdentifier) :uri)))
    (eglot--signal-textDocument/didChange)
    (jsonrpc-request (eglot--current-server-or-lose) :workspace/executeCommand
                     `(:command "emf.preview" :arguments [(:uri ,uri ,@options)]))))

(defun emf--choose-picture (pictures)
  "The ID of one of PICTURES. They are numbered, since two may have one title."
  (let ((choices (seq-map-indexed (lambda (picture index)
                                    (cons (format "%s (%d)" (plist-get picture :title) (1+ index))
                                          (plist-get picture :id)))
                                  pictures)))
    (cdr (assoc (completing-read "Picture: " choices nil t) choices))))

(defun emf-preview (&optional of-object)
  "Show a picture of the model. With a prefix argument OF-OBJECT, draw the object at point."
  (interactive "P")
  (let ((preview (if of-object (emf--draw :position (eglot--pos-to-lsp-position) :isOfObject t) (emf--draw))))
    (when (and (not of-object) (> (length (plist-get preview :pictures)) 1))
      (setq preview (emf--draw :picture (emf--choose-picture (plist-get preview :pictures)))))
    (if (and (display-images-p) (image-type-available-p 'svg))
        (with-current-buffer (get-buffer-create "*EMF preview*")
          (let ((inhibit-read-only t))
            (fundamental-mode)
            (erase-buffer)
            (insert (plist-get preview :svg)))
          (image-mode)
          (display-buffer (current-buffer)))
      (let ((coding-system-for-write 'utf-8))
        (browse-url-of-file (make-temp-file "emf-" nil ".svg" (plist-get preview :svg)))))))

(define-derived-mode emf-mode nxml-mode "EMF"
  "Major mode for Eclipse EMF models."
  ;; Eglot filters completions by the symbol before point, and nxml counts these as part of one.
  (dolist (character '(?< ?> ?/ ?=)) (modify-syntax-entry character "." emf-mode-syntax-table))
  (add-hook 'project-find-functions #'emf-project nil t)
  ;; A jump into a jar opens a copy outside the project, which the same server must serve.
  (setq-local eglot-extend-to-xref t))

(add-to-list 'auto-mode-alist
             `(,(concat "\\." (regexp-opt '("aird" "airdfragment" "amxmi" "archimate" "capella" "capellafragment"
                                            "ecore" "emtl" "genmodel" "mdxml" "melodyfragment" "melodymodeller"
                                            "odesign" "reqif" "xmi"))
                        "\\'")
               . emf-mode))
(add-to-list 'magic-mode-alist '(emf-model-p . emf-mode))
(add-to-list 'eglot-server-programs `(emf-mode . ,(lambda (&rest _) emf-server-command)))
(add-hook 'emf-mode-hook #'eglot-ensure)

(provide 'emf-mode)
;;; emf-mode.el ends here
