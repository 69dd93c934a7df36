// Tells the visitor when a page cannot start. A classic script in ES5, so that it runs where the page's modules do not.
(function () {
  if ('noModule' in document.createElement('script')) return;
  window.addEventListener('load', function () {
    document.body.textContent = 'This browser is too old for Skiagram.';
  });
})();
