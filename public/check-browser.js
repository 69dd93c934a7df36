// Tells the visitor why a page cannot start. A classic script in ES5, so that it runs where the page's modules do not.
// The versions and the three features are those of src/core/browser-support.ts.
(function () {
  var TOO_OLD =
    'This browser is too old for Skiagram. It needs Chrome or Edge 105, Firefox 114, Safari 16.4, or a later version.';

  function hasModuleWorkers() {
    var isRead = false;
    try {
      new Worker('http://', {
        get type() {
          isRead = true;
          throw new Error();
        }
      });
      // eslint-disable-next-line @typescript-eslint/no-unused-vars -- ES5 needs the name.
    } catch (error) {
      // No worker starts: the getter throws, or else the URL is refused.
    }
    return isRead;
  }

  var isRecent =
    window.CSS &&
    CSS.supports &&
    CSS.supports('container-type', 'size') &&
    hasModuleWorkers() &&
    window.DecompressionStream;
  var problem = isRecent ? '' : TOO_OLD;

  /** A script that is not delivered tells its element; one that throws tells the window. */
  function noteFailure(event) {
    var isMissing = event.target.tagName === 'SCRIPT';
    var url = (isMissing ? event.target.src : event.filename) || '';
    // An extension's script may fail too.
    if (problem || url.indexOf(location.protocol + '//' + location.host + '/') !== 0) return;
    var cause = isMissing ? 'A script did not arrive. Check the connection, and reload the page.' : event.message;
    problem = 'Skiagram could not start. ' + cause;
  }

  window.addEventListener('error', noteFailure, true);
  // The page's modules have run by then, or failed.
  document.addEventListener('DOMContentLoaded', function () {
    window.removeEventListener('error', noteFailure, true);
    if (!problem) return;
    var message = document.createElement('p');
    message.setAttribute('role', 'alert');
    message.style.cssText =
      'max-width: 32em; margin: 20vh auto; padding: 1em; font: 18px/1.5 sans-serif; color: #d9dde3; background: #0d0f12';
    message.textContent = problem;
    document.body.textContent = '';
    document.body.appendChild(message);
  });
})();
